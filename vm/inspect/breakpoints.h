#pragma once

#include "vm/machine.h"

typedef struct {
    VECTOR(Position) list; /* Column 0 stands for a whole line. */
    Position previous;
    uint32_t previous_pc;
} Breakpoints;

/* These take a place as the user typed it, which may be empty, and append their answer. */
void breakpoints_add(Breakpoints *breakpoints, const Machine *vm, const char *place, Buffer *out);
void breakpoints_delete(Breakpoints *breakpoints, const Machine *vm, const char *place, Buffer *out);

/* Ask once before each source instruction. */
bool breakpoints_reached(Breakpoints *breakpoints, const Machine *vm);
