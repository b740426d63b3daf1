/* The store of translated code, and what is known of the bytecode.
 *
 * Code is thrown away only when the codebox changes under it. A tree watches the bytecode that it came from
 * and the rows that it points into, and is retired when one of those goes. Its space comes back when most of
 * the store is retired, and all of it is emptied. */
#pragma once

#include "common/bytecode/module.h"
#include "vm/fast/budget.h"
#include "vm/fast/exit.h"

enum { MOST_TEMPORARIES = 1024 };

/* Heat counts the arrivals at an address by a jump or a branch, up to WARMEST. */
enum { WARMEST = 254, ROOTED = 255 };

typedef enum { NO_LOOP, EVEN_LOOP, UNEVEN_LOOP /* A lap leaves the stack deeper or shallower. */ } LoopKind;

/* What the translator knows of a bytecode address. */
typedef struct {
    uint32_t frame_id;     /* The last inlined call, of the last trace, that ran it, */
    int16_t depth;         /* and how much deeper the stack was than at that trace's start. */
    uint8_t predecessors;  /* By jumps, up to 3. Falling into a label counts as one too. */
    uint8_t copies;        /* Of the block that starts here, that were not paid for. */
    uint32_t watchers;     /* The first of a list in Cache.watches, plus 1. */
    uint8_t loop;          /* The kind of loop that starts here. */
    uint8_t aborts;        /* Recordings of a root here that were given up. */
    uint8_t aborts_caused; /* Recordings that the instruction here broke off. */
    bool promoted : 1;     /* A tree rooted here may duplicate code though the budget is rationed. */
    bool is_rotated : 1;   /* A loop's root has been moved here. */
} AddressState;

typedef struct {
    Tree *tree;
    uint32_t next;
} Watch;

/* From which address of bytecode an operation came, for the rare one that fails. */
typedef struct {
    const Word *start;
    uint32_t length, pc;
    Exit *exit;            /* If the machine rewinds: the state before it, less its operands. */
    const uint32_t *calls; /* Otherwise NULL, or the return addresses of the calls inlined there, and a 0. */
} Origin;

/* Memory handed out in order and freed all at once. */
typedef struct {
    char *next, *end;
} Chunk;

/* The worst that has happened since the driver last looked. Running code must leave at anything but FRESH. */
typedef enum {
    FRESH,
    TREES_RETIRED, /* The bytecode still holds. */
    CODE_DROPPED,  /* Some of it does not, so after a box_put the program goes on from its site. */
    ALL_DROPPED,   /* Addresses have lost their meaning, and the store must be emptied. */
} Staleness;

typedef struct {
    /* By bytecode address. Code that never gets hot has only the first. */
    uint8_t *heat;
    EntryGuard **roots;
    AddressState *states;
    size_t heat_count, root_count, state_count; /* The lengths of those. */
    uint32_t scanned;                           /* `predecessors` counts the instructions before this. */

    Staleness staleness;
    VECTOR(Watch) watches;
    Table row_watchers;
    VECTOR(Origin) origins;

    Chunk code, data; /* Apart, to keep the code dense. */
    VECTOR(void *) blocks;
    size_t bytes, retired_bytes;

    Value *temporaries;
    size_t temporaries_used;
    int highest_slot; /* No trace keeps a value at or above this slot. */

    Value last_packed; /* The latest double that was made, in both forms. */
    double last_real;
    EntryGuard **failed_link; /* What pointed to the entry guard whose check has just failed. */
    Word rest[2];             /* No `pc`, and a DO_leave, for when there is nothing to rebuild. */
    const void *relink_handler, *retired_handler;
    struct Trace *trace; /* The translator's workspace. */
    uint32_t last_frame_id;

    /* What a read that has to wait must undo. */
    bool recording;
    const Jump *retry;

    /* A pause must not change what is translated later, since that would change the work that is counted. So
     * cold code goes on exactly as it would have, and only `overdue`, which no deadline moves, leaves a tree
     * anywhere but at a root. */
    uint32_t cold_fence; /* If not 0, run_cold has paused, and had its fence there. */
    int64_t overdue;     /* The fuel when the next sample is a whole slice late. */
    int64_t load_price;  /* That the traces charge. */
    bool guards_sizes;   /* The traces allow for huge numbers in memory. */

    Budget budget;
    size_t traces, translated, retirements, flushes; /* The second is in bytecode instructions. */
    bool *handlers_used; /* For the tests: if set, marked at the position of each pair that is emitted. */
} Cache;

void cache_init(Cache *cache);

/* The caller must also unpin the heap. */
void cache_flush(Cache *cache);

/* Make room for the module's present code: for its heat, or for all that the translator needs. */
void cache_fit_heat(Cache *cache, const Module *module);
void cache_fit(Cache *cache, const Module *module);

static inline EntryGuard *cache_root(const Cache *cache, uint32_t pc) {
    return pc < cache->state_count && cache->heat[pc] == ROOTED ? cache->roots[pc] : NULL;
}

static inline void cache_make_hot(Cache *cache, uint32_t pc) {
    cache->heat[pc] = MAX(cache->heat[pc], cache->budget.hot);
}

/* Makes sure of this many adjacent bytes at `chunk->next`. */
void cache_reserve(Cache *cache, Chunk *chunk, size_t bytes);
void *cache_allocate(Cache *cache, size_t bytes);

/* Translation waits for its recording budget, and under a small memory limit stops rather than take the
 * program's room. */
bool cache_may_grow(const Cache *cache);
bool cache_wants_flush(const Cache *cache);

const Origin *cache_origin(const Cache *cache, const void *inside);
void cache_add_case(Cache *cache, Cases *cases, Value key, Jump jump);

void cache_watch_code(Cache *cache, Tree *tree, uint32_t pc);
void cache_watch_row(Cache *cache, Tree *tree, Value y);

/* Whatever leads to the tree then leads to whichever root takes its place. */
void cache_retire(Cache *cache, Tree *tree);

/* The codebox's listeners. They take the cache. */
void cache_on_dropped(void *cache, uint32_t entry, uint32_t length);
void cache_on_disturbed(void *cache, Value y);
