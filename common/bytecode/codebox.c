#include "common/bytecode/codebox.h"

#include <stdlib.h>

#include "common/bytecode/scan.h"
#include "common/numbers/work.h"

/* A window may span this many places for each one in use, and a few more. */
enum { PLACES_PER_CELL = 16, FREE_COLUMNS = 256, FREE_ROWS = 4096 };

/* So that its offset suits index_of. */
#define FARTHEST_WINDOW ((int64_t)1 << 58)
#define IN_TILE small(TILE_CELLS - 1)

const Row codebox_empty_row = {0};

typedef struct {
    int64_t first, count;
} Window;

/* Widens the window to include `place`, at least doubling it, unless it would span more than `most`. */
static bool widen(Window *window, int64_t place, size_t most) {
    int64_t end = window->first + window->count;
    int64_t needed = MAX(end, place + 1) - MIN(window->first, place);
    if ((uint64_t)needed > most) return false;
    window->count = MAX(needed, MAX(2 * window->count, 2));
    if (place < window->first) window->first = end - window->count;
    return true;
}

static bool widen_rows(Codebox *box, int64_t y, size_t most) {
    Window old = {-small_integer(box->row_offset), (int64_t)box->row_count}, new = old;
    if (!widen(&new, y, most)) return false;
    Row **rows = memory_resize(NULL, (size_t) new.count, sizeof(Row *));
    work_charge((uint64_t) new.count * sizeof(Row *), RATE_NEW_BYTE);
    for (int64_t i = 0; i < new.count; i++) rows[i] = codebox_row(box, small(new.first + i));
    memory_free(box->rows);
    box->rows = rows;
    box->row_offset = small(-new.first);
    box->row_count = (uint64_t) new.count;
    return true;
}

/* The row's own record, or NULL for a row too far out. */
static Row *claim_row(Codebox *box, Value y, size_t most) {
    if (!is_small(y)) return NULL;
    if (index_of(y, box->row_offset) >= box->row_count && !widen_rows(box, small_integer(y), most))
        return NULL;
    Row **row = &box->rows[index_of(y, box->row_offset)];
    if (*row != &codebox_empty_row) return *row;
    work_charge(1, RATE_NEW_BLOCK);
    return *row = memory_allocate(1, sizeof(Row));
}

static void set_window(Row *row, Window window) {
    /* One block holds the cells and then their marks. */
    Value *cells = memory_allocate((size_t)window.count, sizeof(Value) + 1);
    uint8_t *marks = (uint8_t *)(cells + window.count);
    if (row->capacity) {
        int64_t shift = -small_integer(row->offset) - window.first;
        memcpy(cells + shift, row->cells, (size_t)row->capacity * sizeof(Value));
        memcpy(marks + shift, row->marks, (size_t)row->capacity);
    }
    memory_free(row->cells);
    row->cells = cells;
    row->marks = marks;
    row->offset = small(-window.first);
    row->capacity = (uint64_t)window.count;
}

void codebox_disturb(Codebox *box, Value y) {
    if (box->on_disturbed) box->on_disturbed(box->listener, y);
}

static Key tile_key(Value x, Value y) {
    return (Key){is_small(x) ? x & ~IN_TILE : x, y, 0};
}

/* Moves into the row's window those of the tile's cells that it now has room for. */
static void absorb_tile(Codebox *box, const Row *row, Entry *entry) {
    Tile *tile = tile_of(entry);
    bool any_left = false;
    for (int i = 0; i < TILE_CELLS; i++) {
        uint64_t index = index_of(entry->x + small(i), row->offset);
        if (!(tile->marks[i] & MARK_WRITTEN)) continue;
        any_left |= index >= row->capacity;
        if (index >= row->capacity) continue;
        row->cells[index] = tile->cells[i];
        row->marks[index] = tile->marks[i];
        tile->cells[i] = tile->marks[i] = 0;
    }
    if (any_left) return;
    memory_free(tile);
    table_remove(&box->tiles, entry);
}

static void widen_row(Codebox *box, Row *row, int64_t x, Value y) {
    Window window = {row->capacity ? -small_integer(row->offset) : x, (int64_t)row->capacity};
    if (x < -FARTHEST_WINDOW || x > FARTHEST_WINDOW ||
        !widen(&window, x, FREE_COLUMNS + PLACES_PER_CELL * (size_t)row->used))
        return;
    set_window(row, window);
    work_charge((uint64_t)window.count * (sizeof(Value) + 1), RATE_NEW_BYTE);
    codebox_disturb(box, y);
    for (Value first = small(window.first) & ~IN_TILE;
         box->tiles.count && first < small(window.first + window.count); first += small(TILE_CELLS)) {
        Entry *entry = table_find(&box->tiles, tile_key(first, y));
        if (entry) absorb_tile(box, row, entry);
    }
}

Codebox *codebox_new(unsigned rules, uint32_t first_line) {
    Codebox *box = memory_allocate(1, sizeof *box);
    *box = (Codebox){.rules = rules, .first_line = first_line, .width = small(1)};
    return box;
}

Value *codebox_add_row(Codebox *box, uint32_t length) {
    Value y = box->height;
    box->height += small(1);
    box->width = MAX(box->width, small(length));
    box->used += length + 1;
    if (!length) return NULL;
    Row *row = claim_row(box, y, SIZE_MAX);
    set_window(row, (Window){0, length});
    row->used = row->source_length = length;
    return row->cells;
}

void codebox_free(Codebox *box) {
    if (!box) return;
    for (size_t i = 0; i < box->row_count; i++) {
        if (box->rows[i] == &codebox_empty_row) continue;
        memory_free(box->rows[i]->cells);
        memory_free(box->rows[i]);
    }
    memory_free(box->rows);
    TABLE_EACH(entry, box->tiles) memory_free(tile_of(entry));
    table_free(&box->tiles);
    table_free(&box->extents);
    table_free(&box->scanned_lanes);
    VECTOR_EACH(places, box->far_by_lane) VECTOR_FREE(*places);
    VECTOR_FREE(box->far_by_lane);
    VECTOR_FREE(box->sites);
    VECTOR_FREE(box->footprint);
    memory_free(box);
}

void codebox_mark(const Codebox *box) {
    for (size_t i = 0; i < box->row_count; i++)
        objects_mark(box->rows[i]->cells, (size_t)box->rows[i]->capacity);
    table_mark(&box->tiles);
    TABLE_EACH(entry, box->tiles) objects_mark(tile_of(entry)->cells, TILE_CELLS);
    table_mark(&box->extents);
    table_mark(&box->scanned_lanes);
    VECTOR_EACH(places, box->far_by_lane) objects_mark(places->items, places->count);
    VECTOR_EACH(site, box->sites) objects_mark((Value[]){site->x, site->y}, 2);
    objects_mark((Value[]){box->width, box->height}, 2);
}

Cell codebox_find_in_tiles(const Codebox *box, Value x, Value y) {
    const Entry *entry = table_find(&box->tiles, tile_key(x, y));
    if (!entry) return (Cell){0};
    int64_t index = is_small(x) ? small_integer(x & IN_TILE) : 0;
    return (Cell){&tile_of(entry)->cells[index], &tile_of(entry)->marks[index]};
}

Value codebox_get(const Codebox *box, Value x, Value y) {
    Cell cell = codebox_find(box, x, y);
    return cell.value ? *cell.value : 0;
}

Cell codebox_claim(Codebox *box, Value x, Value y) {
    Cell cell = codebox_find(box, x, y);
    if (cell.marks && (*cell.marks & MARK_WRITTEN)) return cell;

    box->used++;
    work_charge(1, RATE_NEW_CELL);
    Row *row = claim_row(box, y, FREE_ROWS + PLACES_PER_CELL * box->used);
    if (row && row->used < UINT32_MAX) row->used++;
    if (row && is_small(x) && index_of(x, row->offset) >= row->capacity) {
        widen_row(box, row, small_integer(x), y);
        cell = codebox_find(box, x, y);
    }
    if (!cell.marks) {
        table_reserve(&box->tiles);
        Tile *tile = memory_allocate(1, sizeof *tile);
        work_charge(1, RATE_NEW_BLOCK);
        table_find_or_add(&box->tiles, tile_key(x, y))->value = (Value)(uintptr_t)tile;
        size_t index = is_small(x) ? (size_t)small_integer(x & IN_TILE) : 0;
        cell = (Cell){&tile->cells[index], &tile->marks[index]};
    }
    if (!row || index_of(x, row->offset) >= row->capacity) scan_note_far_cell(box, x, y);
    *cell.marks |= MARK_WRITTEN;
    return cell;
}

static bool extend(Value *size, Value place) {
    if (number_compare(place, *size) < 0) return false;
    *size = number_add(place, small(1));
    return true;
}

static Key key_of_lane(Lane lane) {
    return (Key){lane.line, 0, lane.axis};
}

unsigned codebox_cover(Codebox *box, Value x, Value y) {
    bool wider = extend(&box->width, x), taller = extend(&box->height, y);
    if (has_own_extent(box, HORIZONTAL)) {
        Value width = codebox_extent(box, (Lane){HORIZONTAL, y});
        wider = extend(&width, x);
        if (wider) table_find_or_add(&box->extents, key_of_lane((Lane){HORIZONTAL, y}))->value = width;
    }
    if (has_own_extent(box, VERTICAL)) {
        Entry *height = table_find(&box->extents, key_of_lane((Lane){VERTICAL, x}));
        taller = height ? extend(&height->value, y) : index_of(x, 0) >= codebox_row(box, y)->source_length;
    }
    return (unsigned)wider << HORIZONTAL | (unsigned)taller << VERTICAL;
}

Value codebox_extent(Codebox *box, Lane lane) {
    if (!has_own_extent(box, lane.axis)) return lane.axis == HORIZONTAL ? box->width : box->height;
    const Entry *known = table_find(&box->extents, key_of_lane(lane));
    if (known) return known->value;
    if (lane.axis == HORIZONTAL) return small(MAX(codebox_row(box, lane.line)->source_length, 1));
    Value height = number_add(scan_last_in_column(box, lane.line), small(1));
    return table_find_or_add(&box->extents, key_of_lane(lane))->value = height;
}

Value codebox_whole(const Codebox *box, Value value) {
    if (is_small(value)) return value;
    return box->rules & RULE_ROUND_VALUES ? number_round(value) : number_floor(value);
}

static void list_run(ListedCells *cells, Value x, Value y, const Value *values, uint64_t count) {
    for (uint64_t i = 0; i < count; i++)
        if (values[i]) VECTOR_PUSH(*cells, (ListedCell){x + small((int64_t)i), y, values[i]});
}

static int by_row_and_column(const void *first, const void *second) {
    const ListedCell *a = first, *b = second;
    int order = number_compare(a->y, b->y);
    return order ? order : number_compare(a->x, b->x);
}

void codebox_list(const Codebox *box, ListedCells *cells) {
    for (uint64_t i = 0; i < box->row_count; i++) {
        const Row *row = box->rows[i];
        list_run(cells, -row->offset, small((int64_t)i) - box->row_offset, row->cells, row->capacity);
    }
    TABLE_EACH(tile, box->tiles) list_run(cells, tile->x, tile->y, tile_of(tile)->cells, TILE_CELLS);
    if (cells->count) qsort(cells->items, cells->count, sizeof(ListedCell), by_row_and_column);
}
