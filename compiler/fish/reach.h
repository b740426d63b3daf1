/* Which cells of a codebox's source the instruction pointer can come to, whatever the values are. */
#pragma once

#include "common/bytecode/module.h"

/* A cell's ways have a bit for each Direction in which it runs, and above those, in which it is quoted. */
enum { QUOTED = UP + 1, ALL_WAYS = (1 << QUOTED) - 1 };

typedef struct {
    uint8_t ways;
    uint8_t followed; /* The directions in which it runs as a command, which a closing quote does not. */
} Visits;

typedef struct {
    size_t *row_starts;
    Visits *cells;
    bool computes_jumps, writes_cells, is_partial; /* With any of these, more cells may run. */
} Reach;

Reach reach_find(Module *module);
void reach_free(Reach *reach);

static inline Visits *reach_row(const Reach *reach, int64_t y) {
    return reach->cells + reach->row_starts[y];
}
