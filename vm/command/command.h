/* esovm: reads the command line, loads the bytecode and runs it. */
#pragma once

#include "vm/machine.h"

/* What differs between esovm and a native executable. */
typedef struct {
    Engine *engine;
    void *context;
    Slice bytecode;  /* Empty if it must be loaded. */
    uint64_t offset; /* If not 0, it is in the executable's own file, from there on. */
} Builtin;

/* Whether esoc built a program into this executable. */
static inline bool is_self_contained(const Builtin *builtin) {
    return builtin->offset || builtin->bytecode.length;
}

int run_command(int argc, char **argv, const Builtin *builtin);
