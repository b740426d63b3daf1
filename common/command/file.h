/* Whole-file reading and writing on descriptors. */
#pragma once

#include <signal.h>

#include "common/base/text.h"

/* These two retry when interrupted, and wait when the descriptor is non-blocking. They return what
 * read and write do, and file_write_some is safe in a signal handler. */
ptrdiff_t file_read_some(int descriptor, char *bytes, size_t capacity);
ptrdiff_t file_write_some(int descriptor, Slice bytes);

/* The same, but fails with EINTR once the flag, which may be NULL, is set. */
ptrdiff_t file_read_unless(int descriptor, char *bytes, size_t capacity, const volatile sig_atomic_t *flag);

/* Sets errno on failure. */
bool file_write_all(int descriptor, Slice bytes);

/* Opens for reading, on a descriptor that cannot be taken for a closed standard stream. Sets errno. */
int file_try_open(const char *path);

/* Opens a file, or standard input for "-", or exits with the reason. */
int file_open(const char *path);

/* Appends up to `most` bytes, and tells whether the file ended within them. Exits if it cannot be read. */
bool file_read(int descriptor, const char *name, Buffer *contents, size_t most);

/* Exits after a failed write: quietly for a closed pipe, and otherwise with errno's reason. */
_Noreturn void file_fail_writing(const char *name);

void write_standard_output(Slice bytes);
