/* Writes FFLT from a shorthand. */
#pragma once

#include "bench/large/large.h"

/* @ loads a cell, = stores to one and ^ copies; : marks a label, ! calls it, > jumps, ? if zero and < if
 * negative;
 * + _ * / % compute; d s x are duplicate, swap and discard; L S R N E are load, store, return, print and end.
 */
void spell(Writing *writing, const char *format, ...) PRINTF_LIKE(2);

/* A loop round what is written between them, after which cell 2 is printed. */
void begin_passes(Writing *writing, int passes);
void end_passes(Writing *writing);

/* Goes to the label `letter` with the number on top of the stack, which stays there. */
void bisect(Writing *writing, char letter, int from, int to);

/* compiled.c */
void write_compiled(Writing *writing);
