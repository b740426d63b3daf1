#include "common/codebox/walker.h"

#include "common/bytecode/scan.h"
#include "common/numbers/number.h"

static Value next_place(Walker *walker) {
    return number_add(*site_place(&walker->at), small(site_step(walker->at)));
}

static Value last_place(const Walker *walker) {
    return number_subtract(codebox_extent(walker->paths->module->box, walker->crossing.span.lane), small(1));
}

Walker walker_start(Paths *paths, Site at, uint32_t site) {
    Crossing crossing = {.span.lane = site_lane(at), .site = site, .entry = module_size(paths->module)};
    return (Walker){.paths = paths, .at = at, .crossing = crossing};
}

void walker_finish(Walker *walker) {
    if (walker->has_crossing) paths_add_crossing(walker->paths, walker->crossing, false);
    if (walker->sized) paths_add_crossing(walker->paths, walker->crossing, true);
}

static void cross(Walker *walker, Value from, Value to) {
    Span passed = {walker->crossing.span.lane, from, to};
    if (walker->has_crossing && span_absorb(&walker->crossing.span, passed)) return;
    if (walker->has_crossing) paths_add_crossing(walker->paths, walker->crossing, false);
    walker->crossing.span = passed;
    walker->crossing.quoted = false;
    walker->has_crossing = true;
}

static void step_exactly(Walker *walker) {
    Value next = next_place(walker), last = last_place(walker);
    bool inside = number_sign(next) >= 0 && number_compare(next, last) <= 0;
    walker->sized |= !inside;
    *site_place(&walker->at) = inside ? next : site_step(walker->at) > 0 ? 0 : last;
}

void walker_skip(Walker *walker) {
    /* Skipping a blank at the far edge changes nothing, wherever that edge moves. */
    if (number_sign(next_place(walker)) < 0) {
        Cell last = lane_cell(walker->paths->module->box, walker->crossing.span.lane, last_place(walker));
        if (!cell_is_occupied(last, walker->paths->every_cell)) return;
    }
    step_exactly(walker);
}

static bool find(const Walker *walker, Value from, bool spaces_count, Value *found) {
    return scan_find(walker->paths->module->box, walker->crossing.span.lane, from, site_step(walker->at),
                     spaces_count, found);
}

/* `wrapped` says that the search comes in from the far end, wherever that is. */
static bool search(Walker *walker, Value from, bool wrapped) {
    if (number_sign(from) < 0) return false;
    Value found;
    bool any = find(walker, from, walker->paths->every_cell, &found);
    if (site_step(walker->at) > 0)
        cross(walker, from, any ? found : ENDLESS);
    else
        cross(walker, any ? found : 0, wrapped ? ENDLESS : from);
    if (any) *site_place(&walker->at) = found;
    return any;
}

/* Most moves go to the very next cell, at the growing end of the span. */
static bool advance_by_one(Walker *walker) {
    Span *span = &walker->crossing.span;
    int step = site_step(walker->at);
    Value *end = step > 0 ? &span->to : &span->from, place = *site_place(&walker->at);
    if (!walker->has_crossing || *end != place || index_of(place, small(-1)) >= UINT32_MAX) return false;
    place += small(step);
    if (!cell_is_occupied(lane_cell(walker->paths->module->box, span->lane, place), false)) return false;
    *end = *site_place(&walker->at) = place;
    return true;
}

bool walker_advance(Walker *walker) {
    /* Under RULE_GOLF a jump can lead there, but no cell at a negative coordinate runs. */
    if (number_sign(walker->crossing.span.lane.line) < 0) return false;
    return advance_by_one(walker) || search(walker, next_place(walker), false) ||
           search(walker, site_step(walker->at) > 0 ? 0 : last_place(walker), true);
}

static bool is_on_padding(const Walker *walker) {
    Cell cell = walker_cell(walker);
    return index_of(walker->at.x, 0) >=
               codebox_row(walker->paths->module->box, walker->at.y)->source_length &&
           !(cell.marks && (*cell.marks & MARK_WRITTEN));
}

bool walker_advance_in_string(Walker *walker, Value *zeros, bool *padding) {
    step_exactly(walker);
    *padding = is_on_padding(walker);
    bool forward = site_step(walker->at) > 0;
    Value from = *site_place(&walker->at), to;
    bool any = find(walker, from, true, &to);
    if (!any) to = forward ? last_place(walker) : 0;
    walker->sized |= !any && forward;

    Value low = forward ? from : to, high = forward ? to : from;
    cross(walker, low, high);
    walker->crossing.quoted = true;
    *zeros = number_add(number_subtract(high, low), small(!any));
    *site_place(&walker->at) = to;
    return any;
}
