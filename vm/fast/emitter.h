/* What emit.c and places.c share while a trace becomes threaded code. */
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
    int now; /* Twice the index of the node being emitted. */

    Word *next;
    Word *last; /* The latest operation. */
    Shape last_shape;
    Word *unfused; /* The operation before it, until those two are made one. */
    Shape unfused_shape;
    Ref accumulator;
    uint32_t float_accumulator; /* The register that it equals, or NONE. */

    Ref slot_owners[2 * REACH], temporary_owners[MOST_TEMPORARIES];
    int16_t homes[MOST_NODES]; /* The slot where each node ends up, plus REACH, or 0. */
    size_t holding_count;
    Holding holdings[MOST_NODES];
} Emitter;

/* operation.c: an operation is begun, given its extra words, and ended with its destination. */
void operation_begin_shape(Emitter *emitter, Shape shape);
void operation_word(Emitter *emitter, Word word);

/* Takes each operand, 0 for none, from wherever suits a handler that exists. */
void operation_begin(Emitter *emitter, Action action, Ref a, Ref b, Place destination);
void operation_end(Emitter *emitter, Place destination);

/* For an action with a third operand and no result. */
void operation_begin_three(Emitter *emitter, Action action, Ref a, Ref b, Ref c);
void operation_move(Emitter *emitter, Ref ref, Place destination);

/* Fuses what is left to fuse. */
void operation_finish(Emitter *emitter);

/* places.c */
void places_begin(Emitter *emitter);
void places_note_cell(Emitter *emitter, Ref ref, Place cell);

/* Chooses where the result of the current node goes. */
Place places_choose(Emitter *emitter, Ref ref);

/* Moves a node from where it is to somewhere that lasts. */
void places_rescue(Emitter *emitter, Ref ref);

/* Rescues the values still needed from a cell or, if `cell.cell` is NULL, from its whole region. */
void places_vacate(Emitter *emitter, Place cell);

/* Puts every node of the last snapshot in its slot. */
void places_settle(Emitter *emitter);
