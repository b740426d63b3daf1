/* Joins bytecode to esovm, which is looked for beside esoc and then on PATH. These exit if they cannot. */
#pragma once

#include "common/base/text.h"
#include "common/command/run_options.h"

typedef VECTOR(char *) Words;

/* Becomes esovm, running the bytecode. */
_Noreturn void runtime_run(Slice bytecode, const RunOptions *options, bool plain, const char *foreseen);

/* Finds one of our own files, beside esoc or where it is installed. Returns false if it is not there. */
bool runtime_find_file(const char *name, Buffer *path);
