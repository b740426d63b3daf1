/* The translator's view of one trace: a straight line of nodes, each made once and named by its index.
 *
 * A trace is recorded while the bytecode runs one instruction at a time, so it follows the jumps, calls
 * and branches that the program really took. The stack is only simulated: pushes, copies and swaps move
 * names about and leave no node. Wherever the program could go another way, a snapshot says which node
 * belongs in which slot.
 *
 *     record.c, record_stack.c    bytecode to nodes, through nodes.c, which folds and reuses them
 *     prune.c                     removes dead nodes, and folds those used once into their user
 *     emit.c, places.c            nodes to threaded code, and where each value lives meanwhile */
#pragma once

#include "vm/machine.h"

enum {
    MOST_NODES = 768,
    REACH = 160,       /* Slots from -REACH up to REACH can be simulated. */
    LONGEST_MOVE = 32, /* One instruction may touch this many of them. */
    MOST_INLINED = 3 * RETURNS_AT_ONCE,
    MOST_SNAPSHOTS = 128,
    MOST_OPENED = 4,
};

typedef uint16_t Ref; /* 0 is no node. */

typedef enum {
    NODE_DEAD,
    /* These three name a value that is already somewhere, and make no code. */
    NODE_CONSTANT,
    NODE_FOUND, /* In a slot or a temporary since the trace began. */
    NODE_CELL,  /* In a cell, as of this point. */

    NODE_COMPUTE,     /* opcode(a, b) */
    NODE_DEPTH,       /* The stack's depth at the trace's start, plus `number`. */
    NODE_PEEK,        /* Slot `number`, which is below those simulated. */
    NODE_LOAD,        /* heap[a + number] */
    NODE_BOX_GET,     /* box[a, b] */
    NODE_TAKE_BOTTOM, /* Removes the value `number` above the bottom. */
    NODE_SERVE,       /* The instruction at `pc`, given a. */

    NODE_SET_CELL,   /* place = a */
    NODE_STORE,      /* heap[a + number] = b */
    NODE_BOX_PUT,    /* box[a, b] = c */
    NODE_PUT_BOTTOM, /* Inserts a, `number` above the bottom. */
    NODE_WRITE_CHAR, /* Writes a, first rounding by `opcode` and wrapping to 16 bits if that is set. */
    NODE_OPEN,       /* Opens a stack at slot `number`. */
    NODE_CLOSE,
    NODE_FLOAT,       /* `instruction` */
    NODE_GUARD,       /* Leaves unless comparing a with b has an outcome in `mask`. */
    NODE_FLOAT_GUARD, /* The same, for the float register `number` and zero. */
    NODE_SWITCH,      /* Leaves unless a is the value `number`. */
} NodeKind;

typedef struct {
    uint8_t kind, opcode, mask;
    bool integer, known; /* If `known`, it is `value` from the latest node on. */
    Ref a, b, c;
    uint16_t snapshot; /* 0 is none. */
    uint32_t pc;
    Value value;
    union {
        struct {
            int64_t number, bias;
        };
        Instruction instruction;
    };
    Place place;

    /* Set by prune.c. An operand is used at twice its user's index, and a snapshot just after that. */
    uint16_t uses, last_use;
    bool in_snapshot;
} Node;

/* Where the bottom of the current stack is. */
typedef struct {
    int shift;   /* How far the base has risen since the trace began. */
    bool opened; /* This trace opened the stack, at slot `floor`, with the node `opener`. */
    int floor;
    Ref opener;
} Bottom;

typedef struct {
    ExitKind kind;
    uint32_t pc;
    int low, height, call_count, key_depth;
    Bottom bottom;
    Ref *refs; /* For the slots from `low` up. */
    uint32_t calls[MOST_INLINED];
} Snapshot;

typedef enum { END_LINK, END_RETURN, END_STEP } Ending;

typedef struct Trace {
    Machine *vm;
    const Exit *parent; /* NULL for a root. */
    Tree *tree;

    Node nodes[MOST_NODES];
    Ref count;

    /* The simulated stack: the slots from `low` up to `height`. Those below are untouched. */
    Ref slots[2 * REACH];
    int low, height;
    uint32_t calls[MOST_INLINED], visitors[MOST_INLINED + 1];
    int call_count;

    /* The depth at the start: what it was this time, what is known, and what the trace must check. */
    int64_t first_depth;
    Range inherited, required;
    Bottom bottom, lower_bottoms[MOST_OPENED];
    int opened_count;

    Snapshot snapshots[MOST_SNAPSHOTS];
    uint16_t snapshot_count;
    Ref snapshot_refs[MOST_SNAPSHOTS * LONGEST_MOVE];
    size_t snapshot_ref_count;

    uint16_t first, last; /* The snapshots of the start and the end. */
    Ending ending;
} Trace;

static inline Ref *slot_at(Trace *trace, int slot) {
    return &trace->slots[REACH + slot];
}

static inline bool is_constant(const Trace *trace, Ref ref) {
    return trace->nodes[ref].kind == NODE_CONSTANT;
}

static inline bool is_small_constant(const Trace *trace, Ref ref) {
    return is_constant(trace, ref) && is_small(trace->nodes[ref].value);
}

static inline unsigned mirrored(unsigned mask) {
    return (mask & IF_EQUAL) | (mask & IF_LESS) << 2 | (mask & IF_GREATER) >> 2;
}

/* The outcomes for which a comparing opcode gives 1, or none for any other opcode. */
static inline unsigned mask_of(Opcode opcode) {
    return opcode == OP_LESS      ? IF_LESS
           : opcode == OP_EQUAL   ? IF_EQUAL
           : opcode == OP_GREATER ? IF_GREATER
                                  : 0;
}

/* The region whose cells a node may change without naming them. */
static inline Region clobbered_by(const Node *node) {
    if (node->kind == NODE_OPEN || node->kind == NODE_CLOSE) return REGION_REGISTERS;
    return node->kind == NODE_STORE ? REGION_HEAP : node->kind == NODE_BOX_PUT ? REGION_BOX : REGION_NONE;
}

/* Whether the node could tell, or disturb, what the cell holds. */
bool node_touches(const Node *node, Place cell);

/* nodes.c */
Ref node_add(Trace *trace, Node node);
Ref node_constant(Trace *trace, Value value);
Ref node_compute(Trace *trace, Opcode opcode, Ref a, Ref b);
Ref node_depth(Trace *trace, int64_t beyond_first);
Ref node_read_cell(Trace *trace, Place cell);
void node_write_cell(Trace *trace, Place cell, Ref value);
Ref node_read(Trace *trace, NodeKind kind, Ref a, Ref b);
void node_float(Trace *trace, Instruction instruction);
uint16_t take_snapshot(Trace *trace, ExitKind kind, uint32_t pc);

/* Goes on only if comparing `ref` with zero has an outcome in `mask`, and otherwise leaves for `pc`. */
void node_guard(Trace *trace, Ref ref, unsigned mask, uint32_t pc);

/* record_stack.c. The two that return bool refuse what they cannot simulate, and then change nothing. */
bool simulate_depth(Trace *trace, uint64_t count);
bool record_stack_instruction(Trace *trace, const Instruction *instruction);
void simulate_push(Trace *trace, Ref ref);

/* Gives a constant in place of a node whose value is known. */
Ref simulate_pop(Trace *trace);

/* record.c. Runs the program on while recording it, and returns false if that made the record stale. */
bool trace_record(Trace *trace, Machine *vm, const Exit *parent);

void trace_prune(Trace *trace);

/* Returns where to enter the new code. */
Word *trace_emit(Trace *trace);
