/* Between the C that esoc writes and the VM that it is linked with.
 *
 * Native code holds only small integers and doubles in its variables. Whenever it meets anything else, it
 * puts the state back as it was a few instructions before, and returns. The VM goes on from there, until it
 * comes to an address at which native code can be entered again. */
#pragma once

#include "common/base/random.h"
#include "common/bytecode/heap_layout.h"
#include "common/bytecode/row.h"
#include "common/numbers/word_map.h"

/* Words, but not of the types of Value and size_t, so the compiler knows that a store to the stack or the
 * heap leaves them be. */
typedef long long Register;
typedef unsigned long long Size;

/* Native code returns an address, plus one of these. */
#define LEFT_AT (0ULL << 32)        /* It is simply somewhere else. */
#define LEFT_TO_STEP (1ULL << 32)   /* The VM must run this instruction itself. */
#define LEFT_IN_CALL (2ULL << 32)   /* A call that returns there has been unwound. */
#define LEFT_AFTER_PUT (3ULL << 32) /* The box_put there has dropped some code. */
#define LEFT_FOR_ENTRY (4ULL << 32) /* The C stack is to be emptied. The low half is an entry. */

enum {
    UNWINDING = 1,       /* What a C function returns in place of a small integer. */
    DEEPEST_CALL = 2000, /* Of C functions. Deeper recursion is on the machine's own stacks. */
    MOST_ARGUMENTS = 8,  /* And results, of a C function. */
};

/* Small integers, with both ends. One whose `least` is above its `most` holds all but those between. */
typedef struct {
    Value least, most;
} Interval;

#define ANY_INTERVAL ((Interval){INT64_MIN, INT64_MAX - 1})
#define NOTHING ((Interval){INT64_MAX, INT64_MIN})

static inline bool is_nothing(Interval interval) {
    return interval.least == NOTHING.least;
}

static inline bool is_any(Interval interval) {
    return interval.least == ANY_INTERVAL.least && interval.most == ANY_INTERVAL.most;
}

static inline bool interval_has(Interval interval, Value value) {
    uint64_t least = (uint64_t)interval.least;
    return index_of(value, (Value)-least) <= ((uint64_t)interval.most - least) / 2;
}

/* Cells are numbered: first those that are always in the heap's array, by index, and then the registers. */
enum { FIRST_REGISTER_CELL = FIRST_DENSE_SIZE, CELL_COUNT = 2 * FIRST_DENSE_SIZE };

/* A numbered cell that no computed address leads to. */
typedef struct {
    uint32_t cell;
    Interval values;
} BoundedVariable;

/* What native code takes for granted. It keeps these true itself, and the VM checks them before it enters. */
typedef struct {
    Interval computed; /* The addresses that it may compute. Numbered cells beyond those are variables. */
    Interval heap;     /* What every other cell of the heap holds. */
    Size flat_cells;   /* If not 0, it uses no cell beyond so many, and all are in the heap's array. */
    const BoundedVariable *variables;
    uint32_t variable_count;
} Assumptions;

static inline bool is_variable(Interval computed, Value address) {
    return index_of(address, HEAP_OFFSET) < FIRST_DENSE_SIZE &&
           (is_nothing(computed) || !interval_has(computed, address));
}

/* The key of a cell of the codebox at which a computed jump may land. Its coordinates are below 2^16. */
static inline Value landing_key(Value x, Value y, unsigned direction) {
    return x << 18 | y << 2 | small(direction);
}

/* A procedure that does not recurse. Its code takes that many Values, and returns the first result. */
typedef struct {
    uint32_t address;
    uint8_t arguments, results;
    void (*code)(void);
} NativeFunction;

/* The loads and stores of a large program find their cell in a small cache of pages, which is quicker than
 * the heap's own. More entries would miss less, and take longer to clear. */
enum { CACHED_PAGES = 1024 };

typedef struct {
    Size first; /* The Value of its first address. In an unused entry, one of a page that belongs in another.
                 */
    Value *cells;
} CachedPage;

/* The machine as native code sees it. The VM keeps it up to date. */
typedef struct {
    Value *top, *base, *limit, *floor;
    uint32_t *calls, *calls_start, *calls_end;
    uint32_t *calls_shallow; /* From here up, recursion is not tried as C functions. */

    Value *heap;
    Size heap_size;
    const RecentPage *recent;
    Size recent_shift;
    const WordMap *strays;
    Row *const *rows;
    Register row_offset;
    Size row_count;

    Random *random;
    char *output;
    volatile size_t *output_count;
    Size output_limit;

    /* Entries are counted from 1. */
    const uint32_t *entry_at; /* By address. 0 where there is none, or it is closed. */
    uint32_t entry;           /* That is wanted of a region that has several. */
    uint64_t left;            /* What native code is about to return. */
    uintptr_t lowest_frame;   /* Of the C stack. */
    const WordMap *landings;  /* From a landing's key to its address. */

    /* These take small integers. With a `slot`, they store there where the cell is, if it will stay. */
    Value (*load)(Value address, Value **slot);
    void (*store)(Value address, Value value, Value **slot);
    Value (*get)(Value x, Value y, Value **slot);
    bool (*put)(Value x, Value y, Value value, Value **slot); /* Returns whether it dropped code. */

    Value (*serve)(uint32_t address, Value argument);
    Value (*read)(uint32_t address, unsigned refused); /* A character, or a byte. */
    Value (*box_real)(double real);

    /* Runs an instruction on the stack in memory, and returns the new top. NULL asks for it to be left to the
     * VM. */
    Value *(*perform)(uint32_t address, Value *top);

    /* Saves a C function's frame: where it stands, and `count` Values. */
    void (*unwind)(uint32_t address, int count, ...);

    CachedPage pages[CACHED_PAGES];
} NativeMachine;

typedef struct {
    NativeMachine *machine;
    Register *registers, *results;
    double *floats;
    Value **slots;
    uint64_t (*run)(uint32_t entry);
    const uint32_t *entries; /* The address of each. */
    const NativeFunction *functions;
    /* Pairs of addresses, between which the code that repeats is native. Two zeros end them. */
    const uint32_t *covered;
    Assumptions assumptions;
    uint32_t slot_count, entry_count, function_count;
    uint64_t code_hash; /* Of the bytecode that it was made from, with the paths that were surveyed. */
} NativeProgram;

/* `stamp` stands for all that the C and the VM share, so C from another release is refused. */
__attribute__((visibility("default"))) int esovm_native_main(int argc, char **argv, const char *bytecode,
                                                             size_t length, uint32_t stamp,
                                                             const NativeProgram *program);

extern const uint32_t native_stamp;
