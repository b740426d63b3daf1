/* The store of translated code. Traces are cheap to make again, so it is only ever emptied whole. */
#pragma once

#include "vm/fast/threaded.h"

enum { MOST_TEMPORARIES = 1024 };

/* What the translator knows of a bytecode address. */
typedef struct {
    uint32_t visitor; /* The last inlined call, of the last trace, that ran it. */
    uint8_t heat;
    bool loop_header;
} Anchor;

/* From which address of bytecode an operation came, for the rare one that fails. */
typedef struct {
    const Word *start;
    uint32_t length, pc;
} Origin;

/* Memory handed out in order and freed all at once. */
typedef struct {
    char *next, *end;
} Arena;

typedef struct {
    Word **roots; /* By bytecode address: the trace that starts there, or NULL. */
    Anchor *anchors;
    size_t size;
    Indexes rooted;
    VECTOR(Origin) origins;

    Arena code, data; /* Apart, to keep the code dense. */
    VECTOR(void *) blocks;
    size_t bytes;

    Value *temporaries;
    size_t temporaries_used;
    int highest_slot; /* No trace keeps a value at or above this slot. */

    Word rest[ENTER_OTHERWISE]; /* A DO_leave for when there is nothing to rebuild. */
    struct Trace *trace;        /* The translator's workspace. */
    uint32_t visitors;
    uint8_t hot_root, hot_exit; /* How many arrivals start a trace. */
    size_t traces, flushes;
    bool *handlers_used; /* For the tests: if set, marked at the position of each pair that is emitted. */
} Cache;

void cache_init(Cache *cache);
void cache_free(Cache *cache);
void cache_flush(Cache *cache);

/* Makes room for the anchors of this many instructions. */
void cache_fit(Cache *cache, size_t size);

/* Makes sure of this many adjacent bytes at `arena->next`. */
void cache_reserve(Cache *cache, Arena *arena, size_t bytes);
void *cache_allocate(Cache *cache, size_t bytes);

bool cache_is_full(const Cache *cache);
uint32_t cache_origin(const Cache *cache, const Word *inside);
void cache_add_case(Cache *cache, Exit *exit, Value key, Word *target);
