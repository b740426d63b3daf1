/* The debugger's watchpoints. */
#pragma once

#include "vm/inspect/target.h"

typedef struct {
    Buffer name, seen; /* The second is its value as text. */
    Target target;
    uint32_t index; /* Of the cell in an array that was last stored to. */
    const RegisterName *latest;
    Value word;
} Watchpoint;

typedef struct {
    const Variables *variables;
    VECTOR(Watchpoint) list;
    uint32_t writer; /* 1 plus the address of a write that has yet to be looked at, or 0. */
    Buffer news;     /* A line for each change since it was last emptied. */
} Watchpoints;

/* With no name, the first lists them and the second removes all. */
void watch_add(Watchpoints *watches, Slice name, Buffer *out);
void watch_remove(Watchpoints *watches, Slice name, Buffer *out);

/* Call the first before each instruction, and the second after it, before its successor is noted. */
void watch_note(Watchpoints *watches, const Instruction *instruction);
void watch_look(Watchpoints *watches);
