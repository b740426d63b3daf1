/* What `esoc --train` learns from runs of a program. */
#pragma once

#include "common/base/memory.h"
#include "common/bytecode/native.h"

/* Of one instruction. */
typedef struct {
    uint64_t runs, jumps;       /* Of a computed jump, the second counts those that left the surveyed code. */
    uint64_t in_page, in_stray; /* How often a load or a store found its cell there. */
} Tally;

/* How often a computed jump in a codebox went to one place. */
typedef struct {
    uint32_t from, to; /* Addresses, or NONE outside the surveyed code. */
    Landing landing;
    uint64_t runs;
} JumpTally;

typedef struct {
    VECTOR(Landing) landings; /* To be surveyed. Addresses depend on them. */
    VECTOR(Tally) tallies;    /* By address. */
    VECTOR(JumpTally) jumps;  /* In no order, and once for each run. */
    uint64_t unsurveyed_runs; /* Of instructions that were lowered as the program ran. */
    bool is_wide[CELL_COUNT]; /* The cell has held a value that is not narrow. */
} Training;
