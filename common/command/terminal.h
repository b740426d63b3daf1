/* Showing untrusted text on a terminal. */
#pragma once

#include "common/base/text.h"

/* Appends the character, or an escape such as \x1b for a control character. Returns the columns taken. */
size_t terminal_append_character(Buffer *buffer, uint32_t code_point);
void terminal_append(Buffer *buffer, Slice text);

/* The same for a character of a source line, where a tab is shown as spaces. */
size_t terminal_append_source_character(Buffer *buffer, uint32_t code_point);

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
