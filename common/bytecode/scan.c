#include "common/bytecode/scan.h"

#include "common/numbers/work.h"

typedef struct {
    const Value *places;
    size_t count;
} FarCells;

bool span_covers(const Span *span, Value place) {
    return number_compare(place, span->from) >= 0 &&
           (span->to == ENDLESS || number_compare(place, span->to) <= 0);
}

static bool reaches(Value to, Value from) {
    return to == ENDLESS || number_compare(number_add(to, small(1)), from) >= 0;
}

bool span_absorb(Span *span, Span other) {
    if (!reaches(span->to, other.from) || !reaches(other.to, span->from)) return false;
    if (number_compare(other.from, span->from) < 0) span->from = other.from;
    if (span->to != ENDLESS && (other.to == ENDLESS || number_compare(other.to, span->to) > 0))
        span->to = other.to;
    return true;
}

/* Each of the first lanes of an axis takes a walk over all the tiles, since most lanes only hold data and
 * would waste memory. After so many, one more walk lists them all. */
enum { MOST_WALKS = 32 };

/* The lane's list. If it has none, it gets one if `adds`, and otherwise this is NULL. */
static Values *list_of(Codebox *box, Lane lane, bool adds) {
    Key key = {lane.line, 0, lane.axis};
    Entry *known = table_find(&box->scanned_lanes, key);
    if (!known && adds) {
        VECTOR_PUSH(box->far_by_lane, (Values){0});
        known = table_find_or_add(&box->scanned_lanes, key);
        known->value = small((int64_t)box->far_by_lane.count - 1);
        work_charge(1, RATE_NEW_BLOCK);
    }
    return known ? &box->far_by_lane.items[small_integer(known->value)] : NULL;
}

static void note_in_lane(Codebox *box, Axis axis, Value x, Value y) {
    Values *places = list_of(box, (Lane){axis, axis == HORIZONTAL ? y : x}, box->walks[axis] > MOST_WALKS);
    if (places) VECTOR_PUSH(*places, axis == HORIZONTAL ? x : y);
}

void scan_note_far_cell(Codebox *box, Value x, Value y) {
    note_in_lane(box, HORIZONTAL, x, y);
    note_in_lane(box, VERTICAL, x, y);
}

/* The new lists are sorted, because the table's own order is a secret, and the work of a scan depends on the
 * order. */
static void list_far_cells(Codebox *box, Lane lane) {
    bool across = lane.axis == HORIZONTAL, lists_all = ++box->walks[lane.axis] > MOST_WALKS;
    size_t first_new = box->far_by_lane.count;
    list_of(box, lane, true);
    TABLE_EACH(entry, box->tiles) {
        for (int i = 0; i < TILE_CELLS; i++) {
            Value x = entry->x + small(i), line = across ? entry->y : x;
            if (!(tile_of(entry)->marks[i] & MARK_WRITTEN) || !(lists_all || same_integer(line, lane.line)))
                continue;
            Values *places = list_of(box, (Lane){lane.axis, line}, true);
            if (places >= box->far_by_lane.items + first_new) VECTOR_PUSH(*places, across ? x : entry->y);
        }
    }
    work_charge(box->tiles.capacity, RATE_LISTED_CELL);
    for (size_t i = first_new; i < box->far_by_lane.count; i++) numbers_sort(&box->far_by_lane.items[i]);
}

/* Some of them may have moved into a window since. */
static FarCells far_cells(Codebox *box, Lane lane) {
    if (!box->tiles.count) return (FarCells){0};
    if (box->walks[lane.axis] <= MOST_WALKS && !list_of(box, lane, false)) list_far_cells(box, lane);
    const Values *places = list_of(box, lane, false);
    if (!places) return (FarCells){0};
    work_charge(places->count, RATE_LISTED_CELL);
    return (FarCells){places->items, places->count};
}

/* The places from `low` to `high` at which this lane can have a cell in a window. */
static void clip_to_windows(const Codebox *box, Lane lane, int64_t *low, int64_t *high) {
    const Row *row = codebox_row(box, lane.line);
    int64_t first = -small_integer(lane.axis == HORIZONTAL ? row->offset : box->row_offset);
    int64_t count = (int64_t)(lane.axis == HORIZONTAL ? row->capacity : box->row_count);
    *low = MAX(*low, MAX(first, 0));
    *high = MIN(*high, first + count - 1);
}

/* A column has each of its cells in another row's memory. */
static void charge_for_scan(Lane lane, uint64_t cells) {
    work_charge(cells, lane.axis == HORIZONTAL ? RATE_SCANNED_CELL : RATE_LISTED_CELL);
}

bool scan_find(Codebox *box, Lane lane, Value from, int step, bool spaces_count, Value *found) {
    *found = from;
    if (number_sign(from) < 0) return false;
    if (cell_is_occupied(lane_cell(box, lane, from), spaces_count)) return true;

    bool any = false;
    int64_t low = step > 0 ? number_saturate(from) : 0, high = step > 0 ? SMALL_MAX : number_saturate(from);
    clip_to_windows(box, lane, &low, &high);
    size_t scanned = box->work;
    for (int64_t place = step > 0 ? low : high; !any && place >= low && place <= high; place += step) {
        *found = small(place);
        any = cell_is_occupied(lane_cell(box, lane, *found), spaces_count);
        box->work++;
    }
    charge_for_scan(lane, box->work - scanned);
    FarCells far = far_cells(box, lane);
    for (size_t i = 0; i < far.count; i++) {
        Value place = far.places[i];
        if (number_sign(place) < 0 || number_compare(place, from) != step) continue;
        if (any && number_compare(*found, place) != step) continue;
        if (!cell_is_occupied(lane_cell(box, lane, place), spaces_count)) continue;
        *found = place;
        any = true;
    }
    return any;
}

Value scan_last_in_column(Codebox *box, Value x) {
    Lane lane = {VERTICAL, x};
    int64_t low = 0, high = SMALL_MAX;
    clip_to_windows(box, lane, &low, &high);
    int64_t y = MAX(high, 0);
    for (; y > 0; y--, box->work++) {
        Cell cell = codebox_find(box, x, small(y));
        if (index_of(x, 0) < codebox_row(box, small(y))->source_length ||
            (cell.marks && (*cell.marks & MARK_WRITTEN)))
            break;
    }
    charge_for_scan(lane, (uint64_t)(MAX(high, 0) - y));
    Value last = small(y);
    FarCells far = far_cells(box, lane);
    for (size_t i = 0; i < far.count; i++)
        if (number_compare(far.places[i], last) > 0) last = far.places[i];
    return last;
}

static void claim_as_code(Codebox *box, Lane lane, Value place) {
    Cell cell = lane_cell(box, lane, place);
    if (!cell.marks || (*cell.marks & MARK_VOLATILE)) return;
    if (*cell.marks & MARK_STORED) codebox_disturb(box, lane.axis == HORIZONTAL ? lane.line : place);
    *cell.marks = (*cell.marks & ~(MARK_PLAIN | MARK_STORED)) | MARK_CODE;
}

void scan_claim_as_code(Codebox *box, const Span *span) {
    int64_t low = number_saturate(span->from),
            high = span->to == ENDLESS ? SMALL_MAX : number_saturate(span->to);
    clip_to_windows(box, span->lane, &low, &high);
    for (int64_t place = low; place <= high; place++) claim_as_code(box, span->lane, small(place));
    if (low <= high) charge_for_scan(span->lane, (uint64_t)(high - low));
    FarCells far = far_cells(box, span->lane);
    for (size_t i = 0; i < far.count; i++)
        if (span_covers(span, far.places[i])) claim_as_code(box, span->lane, far.places[i]);
}
