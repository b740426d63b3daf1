/* Reading a source, and the files that it includes. */
#pragma once

#include "compiler/language.h"

/* Reads only regular files beneath the source's own folder or one of these, wherever links lead. The path is
 * NULL if the source is no file. Exits if one of the folders is none. */
Includer file_includer(const char *source_path, const char *const *folders, size_t count);

/* Exits if it cannot be read, or is too large. */
void read_source(int descriptor, const char *name, Buffer *bytes);
