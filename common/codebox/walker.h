/* Moves the instruction pointer along one lane at lowering time, and notes what the move depended on.
 * Moves are found without the box's size wherever it cannot matter, so that most code survives growth. */
#pragma once

#include "common/codebox/paths.h"

typedef struct {
    Paths *paths;
    Site at;
    Crossing crossing; /* The cells passed but not yet recorded, if `has_crossing`. */
    bool has_crossing, sized;
} Walker;

static inline Lane site_lane(Site site) {
    bool across = site.direction == RIGHT || site.direction == LEFT;
    return across ? (Lane){HORIZONTAL, site.y} : (Lane){VERTICAL, site.x};
}

/* The coordinate that changes as it moves. */
static inline Value *site_place(Site *site) {
    return site_lane(*site).axis == HORIZONTAL ? &site->x : &site->y;
}

static inline int site_step(Site site) {
    return site.direction == RIGHT || site.direction == DOWN ? 1 : -1;
}

/* `site` is the number of `at`. The path's code must be the next in the module. */
Walker walker_start(Paths *paths, Site at, uint32_t site);
void walker_finish(Walker *walker);

static inline Cell walker_cell(const Walker *walker) {
    return codebox_find(walker->paths->module->box, walker->at.x, walker->at.y);
}

/* Steps over one cell. */
void walker_skip(Walker *walker);

/* Moves to the next occupied cell. Returns false, and stays, if the whole lane is blank. */
bool walker_advance(Walker *walker);

/* Moves within a string to the next cell that does not hold 0, and counts the ones that do. Returns
 * false if it got to the edge of the box first, and stands on the last of those. `padding` tells whether the
 * first of them is a cell that neither the source nor the program gave a value. */
bool walker_advance_in_string(Walker *walker, Value *zeros, bool *padding);
