/* What the files of posix/ and linux/ share. */
#pragma once

#include "common/system/system.h"

/* Formats a path, or fails with ENAMETOOLONG. */
bool posix_format_path(FilePath *path, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* TMPDIR, or the usual folder. It is absolute, since a path that began with a dash would be an option. */
const char *posix_temporary_folder(void);

/* These take a name, and find the program as a shell would, or open a file with no name in the temporary
 * folder. */
bool posix_search_path(const char *name, FilePath *path);
int posix_open_temporary(void);

/* --- extensions.c, which linux/ replaces --- */

void posix_start(const char *first_argument);
int posix_open_nameless(void);
