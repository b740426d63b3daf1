/* The machine's state as text. */
#pragma once

#include "vm/variables.h"

/* As [1 2 3], bottom first, with only the last `most` shown. */
void view_values(Buffer *out, const Value *values, size_t count, size_t most);

/* One line for each stack, the current one last. The second shows what fits the terminal. */
void view_stacks(Buffer *out, const Machine *vm, size_t most);
void view_stack_tops(Buffer *out, const Machine *vm);

void view_heap(Buffer *out, const Machine *vm);
void view_registers(Buffer *out, const Machine *vm);
void view_variables(Buffer *out, const Variables *variables);

/* What target_find makes of the name. */
void view_target(Buffer *out, const Variables *variables, Slice name);

/* The source lines round the position, with a caret. */
void view_source(Buffer *out, const Machine *vm, Position position, uint32_t context);

enum { MOST_CELLS_ACROSS = 256 };

typedef struct {
    int64_t first, end;
} Extent;

/* How wide each column from `first` on must be drawn to keep these rows in line. */
void view_measure_cells(const Codebox *box, int64_t first, Extent rows, uint8_t widths[MOST_CELLS_ACROSS]);

/* The character that stands for a cell, filled out to `width`, which is returned. */
size_t view_cell(Buffer *out, Value value, size_t width);

/* As much of the codebox round the position as fits the terminal, with the pointer marked. */
void view_codebox(Buffer *out, const Machine *vm, Position position);
