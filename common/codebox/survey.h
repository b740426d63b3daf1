/* Lowers a codebox ahead of time, for native code. esoc and the executable that it makes both do this, and
 * get the same code at the same addresses. The paths are the VM's own kind, so a write drops only those that
 * it crosses. */
#pragma once

#include "common/codebox/paths.h"

typedef struct {
    uint32_t start; /* The address at which the program begins, or NONE if it is to be lowered from site 0. */
    Indexes landings; /* The sites at which a computed jump is expected to land. */
    bool is_partial;  /* It stopped short, for want of time or of room for landings. */
} Survey;

/* The module has its final halt, and `paths` are newly opened. Does nothing to code that did not come from a
 * box. */
Survey survey_codebox(Paths *paths);

/* Tells apart the results of different releases. */
uint64_t survey_hash(const Module *module);
