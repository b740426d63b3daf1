/* Threaded code: what the translator emits and the loop runs. It is private to the VM.
 *
 * An operation is a run of words:
 *
 *     | handler | first operand | second operand | extras | destination |
 *
 * The handler is the address of a label in the loop, chosen for the action and for where each operand
 * is. An operand that is absent, or in the accumulator, takes no word. The extras are the one structure that
 * actions.def names for the action. Every result is also left in the accumulator. The stack pointer moves
 * only between traces, so a slot is a fixed offset from it. */
#pragma once

#include "common/bytecode/codebox.h"
#include "common/bytecode/opcodes.h"

typedef union Word {
    /* 32-bit x86 would align to 4, and a structure made of words must have whole ones between them. */
    _Alignas(8) const void *handler;
    Value value;
    int64_t number;
    double real;
    Value *cell;
    double *float_cell;
    union Word *stub;
    uint32_t pc; /* Before every place that can be jumped to: its address if the machine is in order there, or
                    else SIDE_TRACE or NONE. */
} Word;

/* Before a trace that grew from an exit. The word before that points to the exit's stub. */
#define SIDE_TRACE (NONE - 1)

#define WORDS_IN(Type) ((sizeof(Type) + sizeof(Word) - 1) / sizeof(Word))

typedef enum {
    IN_NOTHING,
    IN_ACCUMULATOR,
    IN_SLOT,      /* The word is an offset in bytes from the stack pointer. */
    IN_CELL,      /* It points to a register, a temporary, or a cell of the heap or codebox. */
    IN_IMMEDIATE, /* It is the value, a small integer unless the action only copies it. */
    IN_MEMORY,    /* It is as for a cell, or 1 more than for a slot. One such handler does for both. */
    WHERE_COUNT
} Where;

/* The outcomes of a comparison that count as true. */
enum { IF_LESS = 1, IF_EQUAL = 2, IF_GREATER = 4, IF_ANY = 7 };

static inline unsigned outcome_of(int order) {
    return 1U << (order + 1);
}

/* Several instructions as one computation, numbered after the opcodes. */
enum {
    FUSED_FLOOR_OF_DIVIDE = OPCODE_COUNT, /* floor(a / b) */
    FUSED_DIVIDE_MULTIPLE,                /* (a - a mod b) / b */
    FUSED_FLOOR_OF_EXACT,                 /* The same two, with divide_exact. */
    FUSED_EXACT_MULTIPLE,
};

/* The bits of a Value that show it to be no small integer, or none from 0 up. */
#define NOT_SMALL ((Value)1)
#define NOT_NATURAL (INT64_MIN | NOT_SMALL)

/* A root trace and all that grew from its exits. */
typedef struct Tree {
    struct EntryGuard *guard; /* NULL once it is retired. */
    uint32_t root;
    size_t bytes;
    uint32_t epoch; /* The rest is budget.c's. */
    uint8_t samples;
    bool cut_short, promoted;
} Tree;

/* Every way of jumping counts `work`: the price of the bytecode since its trace began. */
typedef struct {
    Word *target;
    int64_t work;
} Jump;

/* The check of the stack's depth that starts a trace. Every root has one, and a link makes the check itself.
 */
typedef struct EntryGuard {
    Word enter;    /* The handler that a link goes to when that check fails. */
    int64_t least; /* In bytes, as is the distance from there to the most. */
    uint64_t span;
    struct EntryInfo *info;
    Word at; /* Has the `pc`. */
    Word body[];
} EntryGuard;

_Static_assert(offsetof(EntryGuard, body) % sizeof(Word) == 0, "a guard is run as words");

/* What an entry guard seldom needs. */
typedef struct EntryInfo {
    Jump otherwise;
    Tree *tree;
} EntryInfo;

/* The extras. An opcode among them is for the slow path. */

typedef struct {
} Nothing;

typedef struct {
    int64_t opcode;
    Value refused; /* The bits of an operand that need the slow path. */
} Operator;

typedef struct {
    Value refused;
    int32_t bits, opcode; /* The divisor's Value is 1 << bits. */
} Shift;

typedef struct {
    Value mask;       /* The divisor's Value less 2. */
    uint32_t refused; /* Rotated left by one, so that it fits. */
    uint32_t opcode;
} Mask;

typedef struct {
    Value divisor;
    int64_t reciprocal;
    uint8_t shift, opcode;
    uint8_t most_bits; /* A natural number with more needs the slow path. */
} Divisor;

typedef struct {
    int64_t factor;
    Value addend;
} Linear;

typedef struct {
    Word addend, modulus; /* Both IN_MEMORY. */
    int64_t opcode;
} Modular;

typedef struct {
    uint64_t mask;
} Outcomes;

typedef struct {
    Value offset; /* Added to the operand, gives an index in the heap's array. */
} Address;

typedef struct {
    Value offset, amount;
} Increase;

typedef struct {
    const Row *row;
    Value y;
} InRow;

typedef struct {
    InRow in;
    Jump if_stale;
} RowPut;

typedef struct {
    int64_t index; /* Of a slot, or from the bottom of the stack. */
} Index;

typedef struct {
    int64_t index;
    Jump if_no_room;
} BottomPut;

typedef struct {
    uint64_t most;
} Bound;

typedef struct {
    Value bias;
} Depth;

typedef struct {
    uint32_t pc;
    uint32_t rounding; /* If not OP_NOP, a character is first rounded so, and wrapped to 16 bits. */
    Value refused;     /* The bits of a character that need the slow path. */
} Service;

typedef struct {
    uint32_t pc;
    uint32_t refused; /* The bits of a byte of input that need the slow path. */
    Jump retry;       /* For a read, the exit that stands before it. */
} Request;

typedef struct {
    Value expected;
    struct Cases *cases;
} Selection;

/* A short jump table, each of whose ways is an exit. */
enum { FORK_WAYS = 4 };

typedef struct {
    Jump ways[FORK_WAYS];
} Fork;

/* The ways out of a trace move the stack pointer by `shift` bytes. */
typedef struct {
    EntryGuard *guard;
    int32_t shift, work;
} Link;

typedef struct {
    int16_t shift, work;
    uint32_t pc;
} Ending;

enum { RETURNS_AT_ONCE = 4 };

typedef struct {
    uint32_t addresses[RETURNS_AT_ONCE];
    int64_t count;
} Returns;

typedef struct {
    Returns returns;
    Link link;
} Call;

typedef enum {
#define ACTION(name, Extras) DO_##name,
#include "vm/fast/actions.def"
#undef ACTION
    ACTION_COUNT
} Action;

/* Extras_add is the type of the extras of DO_add. */
#define ACTION(name, Extras) typedef Extras Extras_##name;
#include "vm/fast/actions.def"
#undef ACTION

/* A handler's identity. */
typedef uint16_t Shape;
#define SHAPE(action, a, b, destination) \
    ((Shape)(1 + (((action)*WHERE_COUNT + (a)) * WHERE_COUNT + (b)) * WHERE_COUNT + (destination)))
#define BARE_SHAPE(action) SHAPE(action, IN_NOTHING, IN_NOTHING, IN_NOTHING)
