/* Standard error, and what the system and the environment say of its size and colours. */
#pragma once

#include "common/base/visible.h"

/* The size of standard error's terminal, or a generous one if it has none. */
typedef struct {
    size_t rows, columns;
} ScreenSize;

ScreenSize terminal_size(void);

#define STYLE_PLAIN "0"
#define STYLE_BOLD "1"
#define STYLE_REVERSE "7"
#define STYLE_RED "1;31"
#define STYLE_GREEN "1;32"
#define STYLE_MAGENTA "1;35"
#define STYLE_CYAN "1;36"

/* Whether standard error is a terminal on which the user wants colour. */
bool terminal_has_colour(void);

/* Appends the escape sequence for a style, if there is colour. */
void terminal_style(Buffer *buffer, const char *style);

/* Writes the buffer to standard error, and frees it. */
void terminal_show(Buffer *buffer);

/* A failure here has nowhere to be reported. A signal handler may call it. */
void write_standard_error(Slice bytes);

/* An environment variable, or "" if it is not set. The text lasts until the next call. */
const char *environment(const char *name);
