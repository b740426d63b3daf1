/* Finds the bytecode to run: in a file, handed over by `esoc --run`, or inside this executable. */
#pragma once

#include "common/bytecode/module.h"

/* Says where a program is built in, if it is: in memory, or at an offset in the executable's own file. */
void load_built_in(Slice bytecode, uint64_t offset);

/* Whether esoc built a program into this executable. */
bool is_self_contained(void);

typedef struct {
    const char *name;
    Slice bytes;
    Buffer storage;
} BytecodeFile;

/* `path` may be NULL. These exit if there is no bytecode, or it is not sound. */
BytecodeFile load_file(const char *path);
void load_module(const BytecodeFile *file, Module *module);
