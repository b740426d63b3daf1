/* What emit.c, operation.c and places.c share while a trace becomes threaded code. */
#pragma once

#include "vm/fast/trace.h"

/* A cell that holds a node's value for now. */
typedef struct {
    Ref ref;
    Place cell;
} Holding;

typedef struct {
    Trace *trace;
    Cache *cache;
    Ref current; /* The node being emitted. */

    Word *next;
    Word *last; /* The latest operation. */
    Shape last_shape;
    Word *unfused; /* The operation before it, until those two are made one. */
    Shape unfused_shape;
    Ref accumulator;
    uint32_t float_accumulator; /* The register that it equals, or NONE. */

    size_t holding_count, temporary_count;
    Ref slot_owners[2 * REACH];

    /* Only so many of these as are counted above are set. */
    Ref temporary_owners[MOST_TEMPORARIES];
    Holding holdings[MOST_NODES];
} Emitter;

static inline Node *node_of(const Emitter *emitter, Ref ref) {
    return &emitter->trace->nodes[ref];
}

/* operation.c */

/* Up to three, or 0. A third takes the place of the destination. */
typedef struct {
    Ref a, b, c;
} Operands;

/* Writes an operation, taking each operand from wherever suits a handler that exists. Returns its extras, for
 * the caller to fill, which must be of the size given. */
void *operation_write(Emitter *emitter, Action action, Operands operands, Place destination,
                      size_t extras_size);

/* The same, as the structure itself. */
#define OPERATION(Extras, ...) (*(Extras *)operation_write(__VA_ARGS__, sizeof(Extras)))

void operation_move(Emitter *emitter, Ref ref, Place destination);

/* Writes an operand among the extras, IN_MEMORY. */
void operation_refer(Emitter *emitter, Word *word, Ref ref);

/* For operations on floats, which choose their own shapes. */
void operation_begin_shape(Emitter *emitter, Shape shape);
void *operation_take_words(Emitter *emitter, size_t count);

/* Fuses what is left to fuse. */
void operation_finish(Emitter *emitter);

static inline void *allocate(const Emitter *emitter, size_t bytes) {
    emitter->trace->tree->bytes += bytes;
    return cache_allocate(emitter->cache, bytes);
}

static inline Range range_at(Range first, Bottom bottom) {
    if (bottom.opened) return (Range){-bottom.floor, -bottom.floor};
    return (Range){first.least - bottom.shift, first.most - bottom.shift};
}

/* emit_exit.c: makes the snapshot's exit, and points `patch` to it. */
Exit *make_exit(Emitter *emitter, uint16_t index, Jump *patch);

/* emit_value.c: a node that makes a value. */
void emit_value(Emitter *emitter, Ref ref);

/* The row's record if the row is a constant and has one. A record never moves, so it needs no lookup. */
const Row *constant_row(const Emitter *emitter, Ref y);

/* places.c */
void places_begin(Emitter *emitter);
void places_note_cell(Emitter *emitter, Ref ref, Place cell);

/* Chooses where the result of the current node goes. IN_NOTHING leaves a double unpacked for the next. */
Place places_choose(Emitter *emitter);

/* Moves a node from where it is to somewhere that lasts. */
void places_spill(Emitter *emitter, Ref ref);

/* Spills the values still needed from a cell or, if that is IN_NOTHING, from its whole region. */
void places_vacate(Emitter *emitter, Place cell);

/* Puts every node of the last snapshot in its slot. */
void places_settle(Emitter *emitter);
