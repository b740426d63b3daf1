/* Looking along a lane of the codebox, in time that does not depend on the empty space crossed. */
#pragma once

#include "common/bytecode/codebox.h"

static inline Cell lane_cell(const Codebox *box, Lane lane, Value place) {
    return lane.axis == HORIZONTAL ? codebox_find(box, place, lane.line)
                                   : codebox_find(box, lane.line, place);
}

bool span_covers(const Span *span, Value place);

/* Widens the span to cover another of its lane, if no cell lies between them. */
bool span_absorb(Span *span, Span other);

/* Whether the instruction pointer must stop here: the cell is volatile, or holds neither 0 nor a space. */
static inline bool cell_is_occupied(Cell cell, bool spaces_count) {
    if (!cell.value) return false;
    return (*cell.marks & MARK_VOLATILE) || (*cell.value != 0 && (spaces_count || *cell.value != small(' ')));
}

/* Finds the first occupied cell from `from` on, in steps of 1 or -1, at a place that is not negative. */
bool scan_find(Codebox *box, Lane lane, Value from, int step, bool spaces_count, Value *found);

/* The last row in which the source or the program has given the column a cell, or 0. */
Value scan_last_in_column(Codebox *box, Value x);

/* Takes MARK_PLAIN from the span's cells, except the volatile ones. */
void scan_claim_as_code(Codebox *box, const Span *span);

void scan_note_far_cell(Codebox *box, Value x, Value y);
