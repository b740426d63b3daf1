/* Which paths depend on which cells. A span is filed under the one or two blocks of its lane that it touches,
 * among blocks about its own length, so a write looks only at spans that lie near its cell. */
#pragma once

#include "common/bytecode/codebox.h"

/* Cells that a path depends on. It is void once the path has another entry. */
typedef struct {
    Span span;
    uint32_t site, entry;
    bool quoted; /* In a string, where 0 differs from a space. */
} Crossing;

typedef VECTOR(Crossing) Crossings;

typedef struct {
    Table blocks;
    VECTOR(Crossings) by_block;
    uint32_t levels[2];   /* By axis: a bit for each length of block that is in use. */
    int64_t last_line[2]; /* And the furthest lane that is. Data is mostly kept beyond the code. */
} CrossingIndex;

enum { CROSSING_LEVELS = 15 };

void crossings_add(CrossingIndex *index, Crossing crossing);

/* Finds the lists that hold every crossing over this place, and returns how many there are. */
size_t crossings_near(const CrossingIndex *index, Lane lane, Value place, Crossings *lists[CROSSING_LEVELS]);

void crossings_mark(const Crossings *crossings);
void crossing_index_mark(const CrossingIndex *index);
void crossing_index_free(CrossingIndex *index);
