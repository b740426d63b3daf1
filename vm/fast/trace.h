/* The translator's view of one trace: a straight line of nodes, each made once and named by its index.
 *
 * A trace is recorded while the bytecode runs one instruction at a time, so it follows the jumps, calls
 * and branches that the program really took. The stack is only simulated: pushes, copies and swaps move
 * names about and leave no node. Wherever the program could go another way, a snapshot says which node
 * belongs in which slot.
 *
 *     route.c                     how far a trace goes, within the budget
 *     record.c, record_stack.c    bytecode to nodes, through nodes.c, which folds and reuses them
 *     sizes.c                     keeps long operations out of the trace, for a machine that must pause
 *     prune.c                     removes dead nodes, and folds those used once into their user
 *     emit.c, places.c            nodes to threaded code, and where each value lives meanwhile
 *
 * Slots are numbered from the stack pointer, which stays where the tree's root found it:
 *
 *        base at the start    base now             slot `low`    slot 0         slot `height`
 *        │                    │                    │             │              │
 *     ───┼────── taken ───────┼──── untouched ─────┼──────── simulated ─────────┤ the top
 *        ├─── Bottom.shift ───┤                                  │
 *        ├─────────────────────── first_depth ───────────────────┤
 *
 * So the depth is first_depth + height - shift, and the entry guard checks first_depth alone. Inside a stack
 * that the trace itself opened, the base is the slot Bottom.floor instead, and the depth is known. */
#pragma once

#include "vm/fast/loop.h"

/* The room for one trace. More would allow longer traces, and take more memory in each machine that
 * translates. */
enum {
    MOST_NODES = 768,
    REACH = 160,       /* Slots from -REACH up to REACH can be simulated. */
    LONGEST_MOVE = 32, /* One instruction may touch this many of them. */
    MOST_INLINED = 3 * RETURNS_AT_ONCE,
    MOST_SNAPSHOTS = 128,
    MOST_OPENED = 4,
    LONGEST_TRACE = 1200, /* In instructions. */
    CELL_HASH_BITS = 10,
};

typedef uint16_t Ref; /* 0 is no node. */

/* A point in the trace. A node reads its operands as it starts, so its result may take the place of one. Its
 * snapshot is needed until it ends. */
typedef uint16_t Moment;

static inline Moment start_of(Ref ref) {
    return (Moment)(2 * ref);
}

static inline Moment end_of(Ref ref) {
    return (Moment)(2 * ref + 1);
}

static inline Ref node_at(Moment moment) {
    return moment / 2;
}

/* What the recording met, which suggests a handler but promises nothing. */
typedef enum { SAW_NOTHING, SAW_DOUBLE, SAW_WIDE_PRODUCT, SAW_FAR_CELL } Feedback;

typedef enum {
    NODE_DEAD,
    /* These three name a value that is already somewhere, and make no code. */
    NODE_CONSTANT,
    NODE_FOUND, /* In a slot or a temporary since the trace began. */
    NODE_CELL,  /* In a cell, as of this point. */

    NODE_COMPUTE,     /* opcode(a, b) */
    NODE_LINEAR,      /* a * b + c, where those two are constants */
    NODE_DEPTH,       /* The stack's depth at the trace's start, plus `number`. */
    NODE_PEEK,        /* Slot `number`, which is below those simulated. */
    NODE_LOAD,        /* heap[a + number] */
    NODE_BOX_GET,     /* box[a, b] */
    NODE_TAKE_BOTTOM, /* Removes the value `number` above the bottom. */
    NODE_MODULAR,     /* opcode(a * b + c, d), which is a remainder */
    NODE_INCREASE,    /* heap[a + number] += b, a constant */
    NODE_SERVE,       /* The instruction at `pc`, given a. */

    NODE_SET_CELL,   /* place = a */
    NODE_STORE,      /* heap[a + number] = b */
    NODE_BOX_PUT,    /* box[a, b] = c */
    NODE_PUT_BOTTOM, /* Inserts a, `number` above the bottom. */
    NODE_WRITE_CHAR, /* Writes a, first rounding by `opcode` and wrapping to 16 bits if that is set. `number`
                        is Service.refused. */
    NODE_WRITE_NUMBER,
    NODE_OPEN, /* Opens a stack at slot `number`. */
    NODE_CLOSE,
    NODE_FLOAT,       /* `instruction` */
    NODE_GUARD,       /* Leaves unless comparing a with b has an outcome in `mask`. */
    NODE_FLOAT_GUARD, /* The same, for the float register `number` and zero. */
    NODE_SIZE_GUARD,  /* Leaves if a is a huge number. */
    NODE_FORK,        /* Leaves by one of `number` snapshots, from `snapshot` on, as a says. */
    NODE_SWITCH,      /* Leaves unless a is the value `number`. */
} NodeKind;

typedef struct {
    uint8_t kind, opcode, mask, feedback;
    bool integer : 1, safe : 1; /* It is sure to be one, and sure not to fail. */
    bool known : 1;             /* It is `value` from the latest node on. */
    bool in_snapshot : 1;
    Ref a, b, c, d;
    Ref earlier;       /* The node before it that names the same cell, or else has the same `a`. */
    Ref latest_user;   /* The last one whose `a` this is. */
    uint16_t snapshot; /* 0 is none. */
    uint16_t uses;     /* This and the next are set by prune.c. */
    Moment last_use;
    int16_t home;   /* The slot where it ends up, plus REACH, or 0. */
    uint16_t limbs; /* The most that it can have: see sizes.c. */
    uint32_t pc;
    Value value;
    union {
        struct {
            int64_t number, bias;
        };
        Instruction instruction;
        const uint32_t *calls; /* For a computation: see Origin. */
    };
    Place place;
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
    uint8_t laps;
    uint32_t work; /* That is done by then. */
    Bottom bottom;
    Ref *refs; /* For the slots from `low` up. */
    uint32_t calls[MOST_INLINED];
} Snapshot;

typedef enum { END_LINK, END_RETURN, END_TABLE, END_STEP, END_FORK } EndingKind;

/* How the block being recorded is accounted for. */
typedef enum {
    FIRST_COPY,
    FREE_COPY,     /* One of the two more that each block may have. */
    PAID_COPY,     /* Out of the duplication budget. */
    ADVANCED_COPY, /* Out of what that budget has yet to earn. */
} CopyKind;

/* The start of a block in the trace. */
typedef struct {
    uint32_t pc;
    bool counted; /* It added one to its address's copies. */
} BlockStart;

typedef struct Trace {
    Machine *vm;
    Exit *parent; /* NULL for a root. */
    Tree *tree;
    Lineage lineage;

    uint32_t length, new_length; /* In instructions: all, and those in a first copy. */
    uint32_t load_work;          /* What its loads cost, beyond their instructions. */
    uint64_t work_before;        /* The machine's, as the recording began. */
    uint16_t stored_limbs;       /* The most that a value in memory can have. */
    CopyKind copy_kind;
    BlockStart blocks[LONGEST_TRACE + 1];
    size_t block_count;
    uint32_t branch;      /* The address of the last branch, if it had two ways, or NONE, */
    uint8_t untaken_heat; /* and the heat of the way that it did not go. */

    Node nodes[MOST_NODES];
    Ref count;

    /* The latest nodes that name a cell, by its hash; that may write or read any of a region; and that may
     * leave. */
    Ref by_cell[1 << CELL_HASH_BITS], clobberer[REGION_COUNT], reader[REGION_COUNT], last_exit;
    Ref setter[REGION_COUNT]; /* And that writes one cell of a region. */

    /* The simulated stack: the slots from `low` up to `height`. Those below are untouched. */
    Ref slots[2 * REACH];
    int low, height;
    uint32_t calls[MOST_INLINED], frame_ids[MOST_INLINED + 1];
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
    EndingKind ending;

    Handlers handlers;
} Trace;

static inline uint32_t trace_work(const Trace *trace) {
    return trace->length + trace->load_work;
}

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
static inline unsigned mask_of(unsigned opcode) {
    return opcode == OP_LESS      ? IF_LESS
           : opcode == OP_EQUAL   ? IF_EQUAL
           : opcode == OP_GREATER ? IF_GREATER
                                  : 0;
}

/* The region whose cells a node may change without naming them. */
static inline Region clobbered_by(const Node *node) {
    if (node->kind == NODE_OPEN || node->kind == NODE_CLOSE) return REGION_REGISTERS;
    return node->kind == NODE_STORE || node->kind == NODE_INCREASE ? REGION_HEAP
           : node->kind == NODE_BOX_PUT                            ? REGION_BOX
                                                                   : REGION_NONE;
}

static inline Region read_by(const Node *node) {
    return node->kind == NODE_LOAD ? REGION_HEAP : node->kind == NODE_BOX_GET ? REGION_BOX : REGION_NONE;
}

static inline bool makes_code(const Node *node) {
    return node->kind > NODE_CELL;
}

static inline bool makes_value(const Node *node) {
    return makes_code(node) && node->kind <= NODE_SERVE;
}

/* Whether it is one of the four operations that have handlers for doubles, and has met one. */
static inline bool computes_reals(const Node *node) {
    return node->kind == NODE_COMPUTE && node->feedback == SAW_DOUBLE &&
           (node->opcode == OP_DIVIDE || kind_of(node->opcode) == KIND_RING);
}

/* Whether the node could tell, or disturb, what the cell holds. */
bool node_touches(const Node *node, Place cell);

/* nodes.c */
Ref node_add_made(Trace *trace);

static inline Ref node_add(Trace *trace, Node node) {
    trace->nodes[trace->count] = node;
    return node_add_made(trace);
}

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

/* sizes.c */
void sizes_begin(Trace *trace);
void sizes_note(Trace *trace, Node *node);

/* An operand may be this many times the huge size, which is enough for a * b * c with no guard. */
enum { MOST_GROWTH = 3, ANY_SIZE = UINT16_MAX };

static inline size_t limbs_in(Value value) {
    return is_object(value) ? object_limbs(as_object(value)) : 1;
}

/* size_guards.c: guards the operands of an instruction that is slow on huge numbers. Refuses one that is slow
 * now. */
bool sizes_admit(Trace *trace, const Instruction *instruction);

/* route.c */
typedef enum { BY_FALLING, BY_JUMP, BY_CALL, BY_BRANCH, BY_RETURN, BY_SITE } Arrival; /* How control came. */
typedef enum { GO_ON, END_HERE, GIVE_UP } Decision;

void route_begin(Trace *trace);
Decision route_consider(Trace *trace, Arrival arrival);
void route_note_branch(Trace *trace, uint32_t pc);
void route_count_instruction(Trace *trace);
void route_commit(Trace *trace);
void route_cancel(Trace *trace);

/* At the end of a recording. Returns whether to drop it, since the loop is better rooted elsewhere. */
bool route_rotate_loop(Trace *trace);

/* record.c. Runs the program on while recording it, and returns false if it gave up. From a switch's exit,
 * the trace is for the present key if `specialising`, and otherwise for every key. */
bool trace_record(Trace *trace, Machine *vm, Exit *parent, bool specialising);

/* prune.c */
void trace_prune(Trace *trace);
bool node_can_fail(const Trace *trace, const Node *node);

/* Returns how to get to the new code, which for a root is its EntryGuard. */
Jump trace_emit(Trace *trace);
