/* Finds the bytecode to run: in files, handed over by `esoc --run`, or inside this executable. */
#pragma once

#include "vm/command/command.h"
#include "vm/command/settings.h"

typedef struct {
    const char *name;
    Slice bytes;
    Buffer storage; /* That holds them, unless another's does. */
} BytecodeFile;

typedef VECTOR(BytecodeFile) BytecodeFiles;

/* These exit if there is no bytecode, or it is not sound. The first gives at least one file. */
BytecodeFiles load_files(const Settings *settings, const Builtin *builtin);
void load_module(const BytecodeFile *file, Module *module);
