/* A way out of a trace, with what is needed to rebuild the machine's state or to grow a trace from it. */
#pragma once

#include "vm/fast/threaded.h"

/* The cells that one kind of instruction may change by a computed address, or all at once. */
typedef enum { REGION_NONE, REGION_REGISTERS, REGION_HEAP, REGION_BOX, REGION_COUNT } Region;

/* Where a value is. */
typedef struct {
    uint8_t where, region;
    bool integer;    /* It is known to be one. */
    bool by_address; /* It is a cell of the heap that may move, and `value` is its address. */
    union {
        int64_t slot;
        int64_t cell; /* A pointer, widened so that any two places compare by one word. */
        Value value;
    };
} Place;

static inline Place cell_place(Region region, const Value *cell) {
    return (Place){IN_CELL, region, .cell = (int64_t)(uintptr_t)cell};
}

static inline Value *cell_of(Place place) {
    return (Value *)(uintptr_t)place.cell;
}

static inline bool same_place(Place a, Place b) {
    return a.cell == b.cell && a.where == b.where && a.by_address == b.by_address;
}

/* Bounds on the number of values between the stack's base and the stack pointer. */
typedef struct {
    int64_t least, most;
} Range;

#define UNBOUNDED ((int64_t)1 << 58)

typedef enum {
    EXIT_BRANCH, /* A branch went the other way. */
    EXIT_RETRY,  /* The instruction at `pc` needs something that the trace did not allow for. */
    EXIT_SWITCH, /* The same, because the value `key_depth` below the top is a new one. */
    EXIT_STALE,  /* The instruction before `pc` may have made this very trace wrong. */
    EXIT_FAILED, /* The computation at `pc` has failed. `key_depth` is 1 if the trace swapped its operands. */
} ExitKind;

typedef struct {
    Value key;
    Jump jump; /* To NULL in an unused case. */
} Case;

/* A hash table of the keys of a switch that have a trace. It is no WordMap, since it lives in the cache
 * beside the code, and a handler must find a key in a few tries or give up. */
typedef struct Cases {
    Case *table;
    uint32_t mask, count;
    Jump otherwise;
} Cases;

/* Keys are mostly small and dense, and are their own best hash. The rest scatter at the second try. */
static inline Case *first_case(const Cases *cases, Value key) {
    return &cases->table[(uint64_t)key >> 1 & cases->mask];
}

/* The key's case, or the unused one where it belongs. A program can make keys collide, so after a few tries
 * this gives up, and returns NULL. Such a key gets no trace of its own. */
static inline Case *find_case(const Cases *cases, Value key) {
    enum { MOST_TRIES = 16 };
    Case *found = first_case(cases, key);
    uint64_t hash = (uint64_t)key;
    for (int tries = 1; UNLIKELY(found->key != key) && found->jump.target; tries++) {
        if (tries == MOST_TRIES) return NULL;
        hash = (hash + 1) * 0x9E3779B97F4A7C15;
        found = &cases->table[hash >> 32 & cases->mask];
    }
    return found;
}

/* How far a trace is from its root. */
typedef struct {
    bool is_random;  /* It comes after a fork, no way of which is likely enough to copy code for. */
    uint8_t version; /* Checks of the depth that failed. */
    uint8_t laps;    /* Times round a loop that pushes or pops. */
} Lineage;

typedef struct {
    Word at;
    Word stub;    /* A DO_leave. */
    Jump *patch;  /* What leads to the stub. */
    Cases *cases; /* For EXIT_SWITCH. */
    Tree *tree;
    Range range;
    uint32_t pc;
    int16_t low, height; /* The slots from `low` up to `height` are to hold `places`. */
    uint8_t kind, heat, aborts, key_depth;
    uint8_t call_count; /* Return addresses not yet on the call stack. They follow the places. */
    Lineage lineage;
    Place places[];
} Exit;

/* Of a jump that has no trace yet. */
static inline Exit *exit_of(const Jump *jump) {
    return (Exit *)((char *)jump->target - offsetof(Exit, stub));
}

/* The stack's top must be the trace's stack pointer. */
struct Machine;
void exit_rebuild_state(struct Machine *vm, const Exit *exit);

static inline uint32_t *exit_calls(const Exit *exit) {
    return (uint32_t *)(exit->places + (exit->height - exit->low));
}

/* Of one switch. More must lead to new code, or be paid for. A higher figure suits one interpreter, and
 * multiplies the code of many switches. */
enum { FREE_CASES = 16 };

static inline bool has_many_cases(const Exit *exit) {
    return exit->cases->count >= FREE_CASES || exit->heat == UINT8_MAX;
}
