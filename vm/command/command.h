/* esovm: reads the command line, loads the bytecode and runs it. */
#pragma once

#include "vm/machine.h"

/* What differs between esovm and a native executable. */
typedef struct {
    Engine *engine;
    void *context;
    Slice bytecode;      /* Empty if it must be loaded. */
    const char *warning; /* May be NULL. */
} Builtin;

int run_command(int argc, char **argv, const Builtin *builtin);
