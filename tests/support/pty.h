/* A user at a terminal of 80 columns. */
#pragma once

#include "tests/support/shell.h"

/* All that has been shown. */
extern Buffer screen;

void start(const char *script);

/* Waits for the text to appear after all that was waited for before. */
void await(const char *text);
void type(const char *keys);

/* Types a line at the debugger's prompt, and waits for the answer. */
void command(const char *line, const char *answer);

/* Waits for the script's status. */
int finish(void);
void clean_up(void);
