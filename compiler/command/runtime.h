/* Joins bytecode to esovm, which is looked for beside esoc and then on PATH. These exit if they cannot. */
#pragma once

#include "common/command/run_options.h"
#include "compiler/command/workspace.h"

/* The words that start esovm with these flags and then the options. Both lists end in NULL. Exits if there is
 * no esovm. */
Words runtime_command(char *const *flags, const RunOptions *options);

/* Becomes esovm, running the bytecode. */
_Noreturn void runtime_run(Slice bytecode, const RunOptions *options, bool plain, const char *foreseen);

/* Finds one of our own files, beside esoc or where it is installed. Returns false if it is not there. */
bool runtime_find_file(const char *name, Buffer *path);
