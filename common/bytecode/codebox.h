/* The codebox: a plane of cells at any integer coordinates, which is both data and code.
 *
 * Rows near the origin each keep a window of adjacent cells in an array. A window, and the table of
 * rows, grow only in proportion to the cells in use. Every other cell is in a small tile, which a hash table
 * finds. */
#pragma once

#include "common/base/memory.h"
#include "common/bytecode/row.h"
#include "common/numbers/number.h"
#include "common/numbers/table.h"

/* The dialect. Files record these bits. */
enum {
    RULE_ARBITRARY_JUMP = 1,
    RULE_EXACT_FRACTIONS = 2,
    RULE_ROUND_VALUES = 4,
    RULE_CLASSIC = 8,
    RULE_BYTES = 16,
    RULE_CLAMP_OPEN = 32, /* `[` with too large a count takes the whole stack. */
    RULE_GOLF = 64,
    ALL_RULES = 127,

    /* The two dialects that let `.` go anywhere, give each row its own end, and print any code point. */
    CLASSIC_OR_GOLF = RULE_CLASSIC | RULE_GOLF,
};

typedef enum { RIGHT, DOWN, LEFT, UP } Direction;
typedef enum { HORIZONTAL, VERTICAL } Axis;
typedef enum { MODE_RUN, MODE_SKIP, MODE_SINGLE_QUOTE, MODE_DOUBLE_QUOTE } Mode;

/* A state of the instruction pointer: it is done with cell (x, y) and about to move on. */
typedef struct {
    Value x, y;
    uint8_t direction, mode;
    uint8_t command; /* If not 0, the cell is still to run, as this command. Never in a file. */
} Site;

/* A row or a column. */
typedef struct {
    Axis axis;
    Value line;
} Lane;

#define ENDLESS small(-1)

/* The cells of a lane from `from` to `to`, which may be ENDLESS. */
typedef struct {
    Lane lane;
    Value from, to;
} Span;

enum { TILE_CELLS = 8 };

/* Adjacent cells of a row. At a big column there is only the first. */
typedef struct {
    Value cells[TILE_CELLS];
    uint8_t marks[TILE_CELLS];
} Tile;

typedef struct {
    Row **rows;
    Value row_offset;
    uint64_t row_count;
    Table tiles; /* By first column and row. */
    Value width, height;
    /* By lane, where each has its own: those of rows that exceed the source's, and those of columns that have
     * been asked for. Most columns only hold data. */
    Table extents;

    /* The far cells of each lane that has been scanned, so that a scan need not read the whole table. */
    Table scanned_lanes;
    VECTOR(Values) far_by_lane;
    unsigned walks[2]; /* Over the whole table, by Axis. */

    size_t used, work; /* Cells in use, and cells looked at by scans. */

    /* If set, told when cells of a row move, or one with MARK_STORED stops being plain. */
    void (*on_disturbed)(void *listener, Value y);
    void *listener;

    /* The rest is what a file says. */
    unsigned rules;
    uint32_t first_line;    /* The source line of row 0. */
    VECTOR(Site) sites;     /* Site 0 is where the program starts. */
    VECTOR(Span) footprint; /* The cells that the file's code was lowered from. */
    unsigned sized_axes;    /* Bit 0 or 1: that code also depends on the width or the height. */
} Codebox;

/* Both are NULL for a cell that has no storage, which holds 0. */
typedef struct {
    Value *value;
    uint8_t *marks;
} Cell;

Codebox *codebox_new(unsigned rules, uint32_t first_line);
void codebox_free(Codebox *box);
void codebox_mark(const Codebox *box);

/* Adds the next row of the source, and returns its cells for the caller to fill. */
Value *codebox_add_row(Codebox *box, uint32_t length);

/* The one row that stands for all that have no window. */
extern const Row codebox_empty_row;

static inline Row *codebox_row(const Codebox *box, Value y) {
    uint64_t index = index_of(y, box->row_offset);
    return index < box->row_count ? box->rows[index] : (Row *)&codebox_empty_row;
}

/* Coordinates are integers from here on. */
Cell codebox_find_in_tiles(const Codebox *box, Value x, Value y);

static inline Cell codebox_find(const Codebox *box, Value x, Value y) {
    const Row *row = codebox_row(box, y);
    uint64_t index = index_of(x, row->offset);
    return index < row->capacity ? (Cell){&row->cells[index], &row->marks[index]}
                                 : codebox_find_in_tiles(box, x, y);
}

static inline Tile *tile_of(const Entry *entry) {
    return (Tile *)(uintptr_t)entry->value;
}

void codebox_disturb(Codebox *box, Value y);
Value codebox_get(const Codebox *box, Value x, Value y);

/* Gives the cell storage, which may move other cells. */
Cell codebox_claim(Codebox *box, Value x, Value y);

/* Grows the box to include the cell. Returns a bit for each axis along which a lane may have got longer. */
unsigned codebox_cover(Codebox *box, Value x, Value y);

/* Where the instruction pointer wraps in this lane. */
Value codebox_extent(Codebox *box, Lane lane);

static inline bool has_own_extent(const Codebox *box, Axis axis) {
    return box->rules & (axis == HORIZONTAL ? CLASSIC_OR_GOLF : RULE_GOLF);
}

/* Rounds a coordinate or a cell's value as the dialect does. */
Value codebox_whole(const Codebox *box, Value value);

typedef struct {
    Value x, y, value;
} ListedCell;

typedef VECTOR(ListedCell) ListedCells;

/* The cells that do not hold 0, row by row. */
void codebox_list(const Codebox *box, ListedCells *cells);
