/* The machine's state as text. */
#pragma once

#include "vm/variables.h"

/* As [1 2 3], bottom first, with only the last `most` shown. */
void view_values(Buffer *out, const Value *values, size_t count, size_t most);

/* One line for each stack, the current one last. */
void view_stacks(Buffer *out, const Machine *vm, size_t most);

void view_heap(Buffer *out, const Machine *vm);
void view_registers(Buffer *out, const Machine *vm);

/* The variable that is `wanted`, or all if that is empty. */
void view_variables(Buffer *out, const Variables *variables, Slice wanted);

/* The source lines round the position, with a caret. */
void view_source(Buffer *out, const Machine *vm, Position position, uint32_t context);

/* The character that stands for a cell, in one column. */
void view_cell(Buffer *out, Value value);

/* As much of the codebox round the position as fits the terminal, with the pointer marked. */
void view_codebox(Buffer *out, const Machine *vm, Position position);
