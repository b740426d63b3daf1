/* The shape of the bytecode: its blocks, loops and procedures, and which of it is worth making native. */
#pragma once

#include "common/bytecode/heap_layout.h"
#include "common/codebox/survey.h"

enum {
    MOST_CARRIED = 8,   /* Values that stay in variables from one block to the next, */
    MOST_IN_FRAME = 24, /* or inside a C function. */
    MOST_MOVED = 16,    /* An instruction that reaches deeper works on the stack in memory. */
    MOST_TRACKED = 64,  /* Cells that can be known to be small. */
};

typedef struct {
    uint32_t start, end;
    uint32_t first_edge, edge_count; /* For a call, the procedure and then the next block. */
    uint32_t loop;                   /* The innermost, or NONE. */
    uint32_t procedure;              /* The one that starts here, or NONE. */
    uint32_t region;                 /* NONE if it is left to the VM. */
    int need, effect;   /* On the stack, but for a call. The effect means nothing if it is opaque. */
    int reach;          /* How many values it, or what follows in its loop, may use, */
    int must;           /* and how many it fails without, whichever way it goes. */
    bool is_opaque;     /* It uses the whole stack. */
    bool needs_machine; /* It cannot be in a C function. */
    bool is_reached, is_header, repeats, is_called_often;
    bool is_entry;   /* The VM can come back here. */
    bool is_foreign; /* Some way here has the whole stack in memory. */
} Block;

typedef struct {
    uint32_t header, parent, depth;
    size_t size, blocks, random_turns;
    uint64_t cells; /* The tracked cells that it reads, which are small throughout. */
    bool calls_by_stack;
    uint32_t region;
} Loop;

typedef struct {
    uint32_t block;
    int arguments, results;
    bool is_function; /* Its effect on the stack is fixed. */
    bool may_recurse;
    size_t size;
} Procedure;

typedef struct {
    Module *module;
    Paths paths;
    Survey survey;
    VECTOR(Block) blocks;
    Indexes edges;
    uint32_t *block_at; /* By address, for the first of each. */
    VECTOR(Loop) loops;
    VECTOR(Procedure) procedures;
    Indexes region_order; /* The likeliest to be hot first. */
    Table cells;          /* By cell_key: 1 plus its bit. */
    Key cell_keys[MOST_TRACKED];
    bool has_reals;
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

/* In order: blocks.c, loops.c, procedures.c, then plan.c. */
void flow_find_blocks(Flow *flow);
void flow_find_loops(Flow *flow);
void flow_find_functions(Flow *flow);
void flow_plan(Flow *flow);

bool loop_contains(const Flow *flow, uint32_t loop, const Block *block);

/* 0 for a cell that is not tracked. */
uint64_t cell_bit(const Flow *flow, Key key);
