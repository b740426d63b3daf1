/* Joins bytecode to esovm, which is looked for beside esoc and then on PATH. These exit if they cannot. */
#pragma once

#include "common/command/run_options.h"

/* Becomes esovm, running the bytecode. */
_Noreturn void runtime_run(Slice bytecode, const RunOptions *options, bool plain, const char *foreseen);

/* Makes a copy of esovm with the bytecode inside. */
void runtime_bundle(Slice bytecode, Buffer *executable);

/* What native executables are linked with. */
#define NATIVE_LIBRARY "libesovm-native.a"
bool runtime_find_library(Buffer *path);
