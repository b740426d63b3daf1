/* Passes over the bytecode, the same for every language. Each takes linear time, and leaves the program's
 * output, errors and their positions as they were. A pass removes an instruction by making it a nop. */
#pragma once

#include "common/bytecode/module.h"

void optimise(Module *module);

void fold_constants(Module *module);
void thread_jumps(Module *module);

/* Returns whether it made any. It leaves dead code. */
bool make_jump_tables(Module *module);

/* Removes nops, jumps to the next instruction, and all that cannot be reached. */
void remove_dead_code(Module *module);

/* Closes the gaps in the register numbers, which the verifier does not allow to be wide. */
void renumber_registers(Module *module);
