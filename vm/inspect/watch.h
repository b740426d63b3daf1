/* The debugger's watchpoints, and the names that it takes for variables and cells. */
#pragma once

#include "vm/variables.h"

/* A variable in registers, a cell of the codebox, or else a run of cells of the heap. */
typedef struct {
    const RegisterName *registers;
    bool is_in_box;
    Value x, y; /* In the heap, x is the first address. */
    uint32_t size;
} Target;

/* Takes NAME, NAME[INDEX], ADDRESS or X,Y. If there is no such thing, it says so and returns false. */
bool target_find(Target *target, const Machine *vm, Slice text, Buffer *out);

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
