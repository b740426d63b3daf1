/* The computed-goto loop that runs threaded code. */
#pragma once

#include "vm/machine.h"

/* Runs from a root until the code leaves by an exit, which is returned with the stack's top at the trace's
 * stack pointer. Returns NULL if it left with the machine in order: for want of a root, or of fuel. */
Exit *loop_run(Machine *vm, EntryGuard *root);

enum { HANDLER_INDEX_BITS = 12, MOST_HANDLERS = 1 << HANDLER_INDEX_BITS };

/* Finds handlers by their shapes. */
typedef struct {
    const struct Variant *variants;
    uint16_t positions[MOST_HANDLERS]; /* A hash table of places in that list, counted from 1. */
    size_t pair_count;
} Handlers;

void handlers_init(Handlers *handlers);

/* The handler for one operation, if `second` is 0, or for two. NULL, or 0, if there is none. */
const void *handlers_find(const Handlers *handlers, Shape first, Shape second);
size_t handlers_position(const Handlers *handlers, Shape first, Shape second);
