/* Reads lines from the terminal. With libedit they can be edited and recalled. */
#pragma once

#include "common/base/text.h"

typedef struct Prompt Prompt;

/* NULL if the process has no terminal. */
Prompt *prompt_open(const char *text);

/* The line lasts until the next call. Returns false at the end of the input, or when a signal is ending the
 * run. */
bool prompt_read(Prompt *prompt, Slice *line);
void prompt_close(Prompt *prompt);
