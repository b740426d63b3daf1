/* What the debugger's print and watch take: a variable or a cell. */
#pragma once

#include "vm/variables.h"

/* A variable in registers, a cell of the codebox, or else a run of cells of the heap. */
typedef struct {
    const RegisterName *registers;
    bool is_in_box, is_address;
    Value x, y; /* In the heap, x is the first address. A big one lasts only until the program runs on. */
    uint32_t size;
} Target;

/* Takes NAME, NAME[INDEX], ADDRESS or X,Y. If there is no such thing, it says so and returns false. */
bool target_find(Target *target, const Machine *vm, Slice text, Buffer *out);
