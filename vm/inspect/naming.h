/* Instructions as the source has them. */
#pragma once

#include "vm/machine.h"

/* Appends the name of the source instruction that the code at `pc` belongs to, if the file has it. */
bool append_source_name(Buffer *out, const Machine *vm, uint32_t pc);

/* The same for the one at a position, as far as that can be told without running to it. */
Slice source_name_at(const Machine *vm, Position position);

/* As LINE:COLUMN, or failing that as the address. */
void append_code_position(Buffer *out, const Machine *vm, uint32_t pc, bool with_file);

/* Where the call at `pc` leads, or NULL if that is no subroutine of the source. */
const Note *subroutine_called(const Machine *vm, uint32_t pc);
