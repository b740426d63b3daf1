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

void scan_note_far_cell(Codebox *box, Value x, Value y) {
    const Entry *row = table_find(&box->scanned_lanes, (Key){y, 0, HORIZONTAL});
    const Entry *column = table_find(&box->scanned_lanes, (Key){x, 0, VERTICAL});
    if (row) VECTOR_PUSH(box->far_by_lane.items[small_integer(row->value)], x);
    if (column) VECTOR_PUSH(box->far_by_lane.items[small_integer(column->value)], y);
}

/* Sorted, because the table's own order is a secret, and the work of a scan depends on the order. */
static void list_far_cells(const Codebox *box, Lane lane, Values *places) {
    bool across = lane.axis == HORIZONTAL;
    TABLE_EACH(entry, box->tiles) {
        if (across && number_compare(entry->y, lane.line) != 0) continue;
        for (int i = 0; i < TILE_CELLS; i++) {
            Value x = entry->x + small(i);
            if ((tile_of(entry)->marks[i] & MARK_WRITTEN) && (across || number_compare(x, lane.line) == 0))
                VECTOR_PUSH(*places, across ? x : entry->y);
        }
    }
    work_charge(box->tiles.capacity, RATE_LISTED_CELL);
    numbers_sort(places);
}

/* Some of them may have moved into a window since. */
static FarCells far_cells(Codebox *box, Lane lane) {
    if (!box->tiles.count) return (FarCells){0};
    size_t lanes = box->scanned_lanes.count;
    VECTOR_RESERVE(box->far_by_lane, 1);
    Entry *known = table_find_or_add(&box->scanned_lanes, (Key){lane.line, 0, lane.axis});
    if (box->scanned_lanes.count > lanes) {
        known->value = small((int64_t)lanes);
        VECTOR_PUSH(box->far_by_lane, (Values){0});
        list_far_cells(box, lane, &VECTOR_LAST(box->far_by_lane));
    }
    size_t index = (size_t)small_integer(known->value);
    work_charge(box->far_by_lane.items[index].count, RATE_LISTED_CELL);
    return (FarCells){box->far_by_lane.items[index].items, box->far_by_lane.items[index].count};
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
