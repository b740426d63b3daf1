/* The shape of the bytecode: its blocks, loops and procedures, and which of it is worth making native. */
#pragma once

#include "common/codebox/survey.h"
#include "compiler/native/ranges.h"

/* More of any of these would keep more values out of memory, and give the C compiler more to track. */
enum {
    MOST_CARRIED = 8,   /* Values that stay in variables from one block to the next, */
    MOST_IN_FRAME = 24, /* or inside a C function. */
    MOST_MOVED = 16,    /* An instruction that reaches deeper works on the stack in memory. */
    MOST_TRACKED = 64,  /* Cells that can be known to be small. */
    MOST_PINNED =
        5, /* Cells that are arguments of every region. x86-64 passes six in registers, with the stack. */
    MOST_CASES = 64, /* A jump that has more ways finds its region in a table. */
};

/* When code is cut up, by weight. native.c has the figures. */
typedef struct {
    size_t loop, tree, part;
} Cuts;

typedef struct {
    uint32_t start, end;
    uint32_t first_edge, edge_count; /* For a call, the procedure and then the next block. */
    uint32_t loop;                   /* The innermost, or NONE. */
    uint32_t procedure;              /* The one that starts here, or NONE. */
    uint32_t region, next_in_region; /* Either may be NONE. */
    uint32_t entry;                  /* Its number, if the VM or another region can come here, or 0. */
    uint32_t weight;                 /* What it costs the C compiler, in quarters of a checked addition. */
    int need, effect;   /* On the stack, but for a call. The effect means nothing if it is opaque. */
    int reach;          /* How many values it, or what follows in its loop, may use, */
    int must;           /* and how many it fails without, whichever way it goes. */
    bool is_opaque;     /* It uses the whole stack. */
    bool needs_machine; /* It cannot be in a C function. */
    bool is_reached, is_header, repeats, is_called_often;
    bool has_address;          /* A constant is on the stack as it starts, which a hop would hide. */
    bool jumps_by_table;       /* It has over MOST_CASES ways on. */
    bool is_chosen;            /* It is to be native code, in a region or a function or both. */
    bool is_entered_in_memory; /* Some way here has the whole stack in memory. */
} Block;

typedef struct {
    uint32_t header, parent, depth;
    size_t size, weight, blocks, random_turns;
    uint64_t cells; /* The tracked cells that it reads, which are small throughout. */
    bool calls_by_stack, has_computed_jump;
    uint32_t region;
} Loop;

typedef struct {
    uint32_t block;
    int arguments, results;
    bool is_function; /* Its effect on the stack is fixed. */
    bool may_recurse;
    size_t size, callers;
} Procedure;

/* One C function, which runs blocks on the machine's stack. */
typedef struct {
    uint32_t first_block, entry_count;
    size_t weight;
} Region;

/* A frame of a depth-first search that keeps its own stack. */
typedef struct {
    uint32_t block, edges_done;
} Visit;

typedef struct {
    Module *module;
    Cuts cuts;
    Paths paths;
    Survey survey;
    VECTOR(Block) blocks;
    Indexes edges;
    uint32_t *block_at; /* By address, for the first of each. */
    VECTOR(Loop) loops;
    VECTOR(Procedure) procedures;
    VECTOR(Region) regions;
    Indexes entries; /* The block of each. */
    Table cells;     /* By cell_key: 1 plus its bit. */
    Key cell_keys[MOST_TRACKED];

    /* The Assumptions of native.h. */
    Interval computed, heap, variables[CELL_COUNT];
    uint64_t flat_cells;
    uint32_t uses[CELL_COUNT]; /* How much the code that repeats reads and writes each cell. */
    Key pinned[MOST_PINNED];
    int pinned_count;

    size_t weight; /* Of the chosen blocks. */
    bool has_reals, is_partly_left;
} Flow;

#define EACH_EDGE(edge, flow, block)                                         \
    for (const uint32_t *(edge) = (flow)->edges.items + (block)->first_edge; \
         (edge) < (flow)->edges.items + (block)->first_edge + (block)->edge_count; (edge)++)

static inline const Instruction *last_of(const Flow *flow, const Block *block) {
    return &flow->module->code.items[block->end - 1];
}

/* NULL unless the block ends in a call. */
static inline Procedure *callee_of(const Flow *flow, const Block *block) {
    const Instruction *last = last_of(flow, block);
    return last->opcode == OP_CALL
               ? &flow->procedures.items[flow->blocks.items[flow->block_at[last->a]].procedure]
               : NULL;
}

/* Whether calls of it may use the machine's call stack. */
static inline bool is_by_stack(const Procedure *callee) {
    return callee && (!callee->is_function || callee->may_recurse);
}

static inline bool is_near_cell(Value address) {
    return index_of(address, HEAP_OFFSET) < FIRST_DENSE_SIZE;
}

static inline Key register_key(uint32_t index) {
    return (Key){small(index), 0, 0};
}

static inline Key heap_key(Value address) {
    return (Key){address, 0, 1};
}

/* The cell's number, as in native.h, or CELL_COUNT if it has none. */
static inline uint32_t cell_number(Key key) {
    uint64_t index = index_of(key.x, key.tag ? HEAP_OFFSET : 0);
    return index >= FIRST_DENSE_SIZE ? CELL_COUNT : (uint32_t)index + (key.tag ? 0 : FIRST_REGISTER_CELL);
}

static inline Key key_of_cell(uint32_t cell) {
    return cell < FIRST_REGISTER_CELL ? heap_key(small(cell) - HEAP_OFFSET)
                                      : register_key(cell - FIRST_REGISTER_CELL);
}

/* What the cell is sure to hold. If that is any small integer, it may also hold something else. */
static inline Interval bounds_of(const Flow *flow, Key key) {
    if (key.tag && !is_variable(flow->computed, key.x)) return flow->heap;
    return cell_number(key) < CELL_COUNT ? flow->variables[cell_number(key)] : ANY_INTERVAL;
}

/* Whether the edge is a call that is always made as one of a C function. */
static inline bool is_c_call(const Flow *flow, const Block *block, const uint32_t *edge) {
    return callee_of(flow, block) && !is_by_stack(callee_of(flow, block)) &&
           edge == flow->edges.items + block->first_edge;
}

/* In order: blocks.c, loops.c, procedures.c, bounds.c, choose.c, regions.c, then plan.c. */
void flow_find_blocks(Flow *flow);
void flow_find_loops(Flow *flow);
void flow_find_functions(Flow *flow);
void flow_find_bounds(Flow *flow);
void flow_choose(Flow *flow);
void flow_cut_regions(Flow *flow);
void flow_plan(Flow *flow);

bool loop_contains(const Flow *flow, uint32_t loop, const Block *block);

/* 0 for a cell that is not tracked. */
uint64_t cell_bit(const Flow *flow, Key key);

/* Whether the instruction starts a read of a register, or of a heap cell that is always in the array. */
bool reads_cell(const Flow *flow, const Instruction *instruction, Key *key);
