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
#define LEFT_FOR_ENTRY (4ULL << 32) /* It is out of hops, and the low half is an entry, not an address. */

enum {
    UNWINDING = 1,       /* What a C function returns in place of a small integer. */
    DEEPEST_CALL = 2000, /* Of C functions. Deeper recursion is on the machine's own stacks. */
    MOST_ARGUMENTS = 8,  /* And results, of a C function. */

    /* One region goes to another by a tail call. A C compiler need not make that a jump, so after this many
       the C stack is emptied. More would be quicker, and take more of it at -O0. */
    MOST_HOPS = 100,
};

/* A narrow value is an integer from 0 to 2^32 - 1. While native code runs, some cells are known to hold one,
 * so most arithmetic on them needs no check. */
static inline bool is_narrow(Value value) {
    return index_of(value, 0) <= UINT32_MAX;
}

/* Cells are numbered: first those that are always in the heap's array, by index, and then the registers. */
enum { FIRST_REGISTER_CELL = FIRST_DENSE_SIZE, CELL_COUNT = 2 * FIRST_DENSE_SIZE };

/* A cell of the codebox at which a computed jump has landed. */
typedef struct {
    uint16_t x, y, direction;
} Landing;

/* Where a region can be entered. Entries are counted from 1. */
typedef struct {
    uint32_t address;
    uint64_t (*region)(Value *sp, uint32_t entry, int hops);
} NativeEntry;

/* A procedure that does not recurse. Its code takes that many Values, and returns the first result. */
typedef struct {
    uint32_t address;
    uint8_t arguments, results;
    void (*code)(void);
} NativeFunction;

/* The loads and stores that training saw go beyond the heap's array find their cell in a small cache of
 * pages, which is quicker than the heap's own. More entries would miss less, and take longer to clear. */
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
    Size output_limit, output_capacity;

    const uint32_t *entry_at; /* By address. 0 where there is none, or it is closed. */
    const NativeEntry *entries;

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
    const NativeEntry *entries;
    const NativeFunction *functions;
    const Landing *landings; /* That training found. */
    const uint16_t *narrow_cells;
    const uint32_t
        *covered; /* Pairs of addresses, between which the code that repeats is native. Two zeros end them. */
    uint32_t slot_count, entry_count, function_count, landing_count, narrow_count;
    uint64_t code_hash; /* Of the bytecode that it was made from, with the paths that were surveyed. */
} NativeProgram;

/* `stamp` stands for all that the C and the VM share, so C from another release is refused. */
__attribute__((visibility("default"))) int esovm_native_main(int argc, char **argv, const char *bytecode,
                                                             size_t length, uint32_t stamp,
                                                             const NativeProgram *program);

extern const uint32_t native_stamp;
