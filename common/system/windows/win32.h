/* What the files of windows/ share. They go round the C library's streams, which translate line ends, and
 * whose locks a signal handler could not take. A descriptor above 2 is the handle itself. */
#pragma once

#define WIN32_LEAN_AND_MEAN
#include <errno.h>
#include <windows.h>

#include "common/system/system.h"

/* --- handles.c --- */

HANDLE win32_handle(int descriptor);

/* Sets errno from GetLastError, and returns false. */
bool win32_fail(void);

/* --- files.c --- */

ptrdiff_t win32_read_file(HANDLE file, char *bytes, size_t capacity);

/* --- paths.c --- */

typedef struct {
    wchar_t text[sizeof(FilePath)];
} WidePath;

/* Makes the path absolute, in a form that may be longer than Windows' usual 260 characters. */
bool win32_widen_path(const char *path, WidePath *wide);
bool win32_narrow_path(const wchar_t *wide, FilePath *path);

/* These return a block for `free`, or end the process if there is no memory. */
wchar_t *win32_widen(const char *text);
char *win32_narrow(const wchar_t *wide);

/* --- terminal.c --- */

enum { CONSOLE_LINE_SIZE = 1 << 14 };

/* Reads a line, or as much of it as fits. */
ptrdiff_t win32_read_console(HANDLE console, char bytes[CONSOLE_LINE_SIZE]);
bool win32_write_console(HANDLE console, const char *bytes, size_t length);

/* --- signals.c --- */

/* An event that is set each time a handler returns. */
HANDLE win32_handled_event(void);
