/* Reading and writing whole files. These exit with the reason if they cannot. */
#pragma once

#include "common/base/text.h"

/* Opens a file, or standard input for "-". */
int file_open(const char *path);

/* Appends up to `most` bytes, and tells whether the file ended within them. */
bool file_read(int descriptor, const char *name, Buffer *contents, size_t most);

/* Appends all of a file. Returns false, and sets errno, if it cannot be opened. */
bool file_load(const char *path, Buffer *contents);

/* Exits after a failed write: quietly for a closed pipe, and otherwise with errno's reason. */
_Noreturn void file_fail_writing(const char *name);

void write_standard_output(Slice bytes);

bool same_file(const FileStatus *a, const FileStatus *b);
