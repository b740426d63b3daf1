/* Threaded code: what the translator emits and the loop runs. It is private to the VM.
 *
 * An operation is a run of words:
 *
 *     | handler | first operand | second operand | extras... | destination |
 *
 * The handler is the address of a label in the loop, chosen for the action and for where each operand
 * is. An operand that is absent, or in the accumulator, takes no word. Every result is also left in the
 * accumulator. The stack pointer moves only between traces, so a slot is a fixed offset from it. */
#pragma once

#include "common/codebox/codebox.h"

typedef union Word {
    const void *handler;
    Value value;
    int64_t number;
    uint64_t bits;
    double real;
    Value *cell;
    double *float_cell;
    union Word *target;
    Row *row;
    struct Exit *exit;
} Word;

typedef enum {
    IN_NOTHING,
    IN_ACCUMULATOR,
    IN_SLOT,      /* The word is an offset in bytes from the stack pointer. */
    IN_CELL,      /* It points to a register, a temporary, or a cell of the heap or codebox. */
    IN_IMMEDIATE, /* It is the value, a small integer unless the action only copies it. */
    WHERE_COUNT
} Where;

typedef enum {
#define ACTION(name) DO_##name,
#include "vm/fast/actions.def"
#undef ACTION
    ACTION_COUNT
} Action;

/* A handler's identity. */
typedef uint16_t Shape;
#define SHAPE(action, a, b, destination) \
    ((Shape)(1 + (((action)*WHERE_COUNT + (a)) * WHERE_COUNT + (b)) * WHERE_COUNT + (destination)))

/* The outcomes of a comparison that count as true. */
enum { IF_LESS = 1, IF_EQUAL = 2, IF_GREATER = 4, IF_ANY = 7 };

static inline unsigned outcome_of(int order) {
    return 1U << (order + 1);
}

/* The words of DO_enter, which starts every root trace. A link reads them to make the check itself. */
enum { ENTER_LEAST = 1, ENTER_SPAN = 2, ENTER_OTHERWISE = 3, ENTER_WORDS = 4 };

enum { RETURNS_AT_ONCE = 4, RETURN_WORDS = RETURNS_AT_ONCE * sizeof(uint32_t) / sizeof(Word) };

/* The cells that one kind of instruction may change by a computed address, or all at once. */
typedef enum { REGION_NONE, REGION_REGISTERS, REGION_HEAP, REGION_BOX } Region;

/* Where a value is. */
typedef struct {
    uint8_t where, region;
    bool integer; /* It is known to be one. */
    union {
        int64_t slot;
        Value *cell;
        Value value;
    };
} Place;

/* Bounds on the number of values between the stack's base and the stack pointer. */
typedef struct {
    int64_t least, most;
} Range;

#define UNBOUNDED ((int64_t)1 << 58)

/* A root trace and all that grew from its exits. */
typedef struct {
    uint32_t root;
    size_t length; /* In bytecode instructions. */
} Tree;

typedef enum {
    EXIT_BRANCH, /* A branch went the other way. */
    EXIT_RETRY,  /* The instruction at `pc` needs something that the trace did not allow for. */
    EXIT_SWITCH, /* The same, because the value `key_depth` below the top is a new one. */
    EXIT_STALE,  /* The instruction before `pc` made all translated code stale. */
    EXIT_LINK,   /* The trace ended, and what follows was not translated yet. */
} ExitKind;

typedef struct {
    Value key;
    Word *target; /* NULL in an unused case. */
} Case;

/* A way out of a trace, with what is needed to rebuild the machine's state or to grow a trace from it. */
typedef struct Exit {
    Word stub[ENTER_OTHERWISE]; /* A DO_leave whose stack check no link can pass. It comes first. */
    Word *patch;                /* The word that points here. */
    Case *cases;                /* For EXIT_SWITCH: a hash table of the keys that have a trace. */
    uint32_t case_mask, case_count;

    uint8_t kind, heat, key_depth, call_count;
    uint8_t generation; /* Branches since the root. */
    uint8_t version;    /* Stack checks failed to get here. */
    uint32_t pc;
    Tree *tree;
    Range range;
    uint32_t *calls;     /* Return addresses not yet on the call stack. */
    int32_t low, height; /* The slots from `low` up to `height` are to hold `places`. */
    Place places[];
} Exit;

static inline Case *exit_case(const Exit *exit, Value key) {
    uint64_t at = (uint64_t)key >> 1;
    while (exit->cases[at & exit->case_mask].key != key && exit->cases[at & exit->case_mask].target) at++;
    return &exit->cases[at & exit->case_mask];
}
