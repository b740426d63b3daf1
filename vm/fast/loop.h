/* The computed-goto loop that runs threaded code. */
#pragma once

#include "vm/machine.h"

/* Runs from a root trace until a DO_leave, and returns that operation's address. The stack's top is then
 * the trace's stack pointer. */
Word *loop_run(Machine *vm, Word *root);

/* The handler for one operation, if `second` is 0, or for two. NULL if there is none. */
const void *loop_handler(Shape first, Shape second);

/* The place of that handler in the list of them all, and how many of those are pairs. */
enum { MOST_HANDLERS = 1 << 12 };
size_t loop_position(Shape first, Shape second);
size_t loop_pair_count(void);

/* Writes a DO_leave that looks like a root trace whose stack check always fails. */
void loop_make_stub(Word stub[ENTER_OTHERWISE]);
