/* Chooses what to make native, cuts it into regions of a size that a C compiler can bear, and works out what
 * each block should keep in variables. */
#include <stdlib.h>

#include "common/codebox/lower.h"
#include "compiler/native/flow.h"

enum {
    REGION_SIZE = 2000,
    LARGEST_LOOP = 12000, /* Part of a loop would only be left at once. */
    ONCE_SIZE = 400, /* So much code that runs only once is native too, and shows the loops their stack. */
    MOST_CELLS_IN_LOOP = 12,
    MOST_PASSES = 12,
    DEEPEST_KNOWN = 12,
};

static void mark_repeating(Flow *flow) {
    Indexes pending = {0};
    VECTOR_EACH(block, flow->blocks) {
        if (block->loop != NONE) VECTOR_PUSH(pending, (uint32_t)(block - flow->blocks.items));
        block->repeats = block->loop != NONE;
    }
    while (pending.count) {
        const Block *block = &flow->blocks.items[VECTOR_POP(pending)];
        /* What follows a loop runs once, unless it is inside a procedure that is called again and again. */
        bool spreads = block->loop == NONE || block->is_called_often;
        EACH_EDGE(edge, flow, block) {
            Block *next = &flow->blocks.items[*edge];
            bool is_call = callee_of(flow, block) && edge == flow->edges.items + block->first_edge;
            if (!(spreads || is_call) || next->is_called_often) continue;
            next->repeats = next->is_called_often = true;
            VECTOR_PUSH(pending, *edge);
        }
    }
    VECTOR_FREE(pending);
}

typedef struct {
    uint32_t index, depth;
    size_t size;
} Region;

static int by_promise(const void *a, const void *b) {
    const Region *x = a, *y = b;
    return x->depth != y->depth ? (x->depth > y->depth ? -1 : 1) : x->index < y->index ? -1 : 1;
}

/* The outermost loop round the block that fits a region, or NULL. */
static Loop *whole_loop(Flow *flow, const Block *block) {
    Loop *whole = NULL;
    for (uint32_t loop = block->loop; loop != NONE && flow->loops.items[loop].size <= REGION_SIZE;
         loop = whole->parent)
        whole = &flow->loops.items[loop];
    return whole;
}

/* A large maze of tiny blocks spends its time on missed predictions and the cache, and the VM's code is
 * denser. Between random turns the VM has no branch to predict at all. */
static bool is_worth_it(const Flow *flow, uint32_t index) {
    enum { LEAST_BLOCK = 3, LEAST_PER_RANDOM_TURN = 60 };
    const Loop *loop = &flow->loops.items[index];
    for (uint32_t at = index; at != NONE; at = flow->loops.items[at].parent) {
        const Loop *outer = &flow->loops.items[at];
        if (outer->size > REGION_SIZE && outer->size < LEAST_BLOCK * outer->blocks) return false;
    }
    return loop->size <= LARGEST_LOOP && loop->size >= LEAST_PER_RANDOM_TURN * loop->random_turns;
}

static void cut_regions(Flow *flow) {
    VECTOR(Region) regions = {0};
    size_t once = 0;
    VECTOR_EACH(block, flow->blocks) {
        if (!block->is_reached) continue;
        size_t size = block->end - block->start;
        if (block->loop != NONE ? !is_worth_it(flow, block->loop)
                                : !block->repeats && (once += size) > ONCE_SIZE)
            continue;
        Loop *loop = whole_loop(flow, block);
        block->region = loop ? loop->region : NONE;
        if (block->region == NONE) {
            if (loop) size = loop->size;
            if (!regions.count || VECTOR_LAST(regions).size + size > REGION_SIZE)
                VECTOR_PUSH(regions, (Region){.index = (uint32_t)regions.count});
            VECTOR_LAST(regions).size += size;
            block->region = VECTOR_LAST(regions).index;
            if (loop) loop->region = block->region;
        }
        TRAP_UNLESS(block->region < regions.count);
        Region *region = &regions.items[block->region];
        region->depth =
            MAX(region->depth,
                block->is_called_often + (block->loop == NONE ? 0 : flow->loops.items[block->loop].depth));
    }
    if (regions.count) qsort(regions.items, regions.count, sizeof(Region), by_promise);
    VECTOR_EACH(region, regions) VECTOR_PUSH(flow->region_order, region->index);
    VECTOR_FREE(regions);
}

static void mark_entries(Flow *flow) {
    Block *start = &flow->blocks.items[flow->block_at[flow->survey.start]];
    start->is_entry = true;
    VECTOR_EACH(block, flow->blocks) {
        if (!block->is_reached) continue;
        block->is_entry |= block->is_header;
        const Procedure *callee = callee_of(flow, block);
        Opcode last = last_of(flow, block)->opcode;
        EACH_EDGE(edge, flow, block) {
            Block *next = &flow->blocks.items[*edge];
            bool is_return = callee && next->start == block->end;
            if (callee && !is_return && !is_by_stack(callee) && block->region != NONE) continue;
            next->is_foreign |= next->region != block->region || (is_return && is_by_stack(callee));
            next->is_entry |= next->is_foreign || last == OP_BOX_JUMP;
        }
        for (uint32_t loop = block->loop; is_by_stack(callee) && loop != NONE;
             loop = flow->loops.items[loop].parent)
            flow->loops.items[loop].calls_by_stack = true;
    }
}

/* Returns whether the block's figures grew. */
static bool look_ahead(const Flow *flow, Block *block) {
    const Procedure *callee = callee_of(flow, block);
    int need = block->need, effect = block->effect, reach = 0, must = DEEPEST_KNOWN;
    bool is_function = callee && callee->is_function;
    if (is_function) {
        need = MAX(need, callee->arguments - effect);
        effect += callee->results - callee->arguments;
    }
    EACH_EDGE(edge, flow, block) {
        const Block *next = &flow->blocks.items[*edge];
        if (callee && is_function != (edge > flow->edges.items + block->first_edge)) continue;
        if (block->loop == NONE || loop_contains(flow, block->loop, next))
            reach = MAX(reach, next->reach ? next->reach - effect : 0);
        must = MIN(must, next->must - effect);
    }
    if (block->is_opaque || !block->edge_count) reach = must = 0;
    if (last_of(flow, block)->opcode == OP_RETURN) reach = 1 - effect;
    reach = MIN(MAX(need, reach), MOST_CARRIED);
    must = MIN(MAX(need, must), DEEPEST_KNOWN);
    bool grew = reach > block->reach || must > block->must;
    block->reach = MAX(block->reach, reach);
    block->must = MAX(block->must, must);
    return grew;
}

static bool reads_cell(const Flow *flow, const Instruction *instruction, Key *key) {
    if (instruction->opcode == OP_GET) *key = register_key(instruction->a);
    if (instruction->opcode == OP_GET)
        return !flow->module->box && !(flow->has_reals && instruction->a == HELD_VALUE);
    *key = heap_key(instruction->value);
    return instruction->opcode == OP_PUSH && instruction[1].opcode == OP_LOAD &&
           is_near_cell(instruction->value);
}

uint64_t cell_bit(const Flow *flow, Key key) {
    const Entry *entry = table_find(&flow->cells, key);
    return entry ? 1ULL << (small_integer(entry->value) - 1) : 0;
}

static void note_read(Flow *flow, const Block *block, Key key) {
    if (!cell_bit(flow, key) && flow->cells.count < MOST_TRACKED) {
        flow->cell_keys[flow->cells.count] = key;
        Entry *entry = table_find_or_add(&flow->cells, key);
        entry->value = small((int64_t)flow->cells.count);
    }
    for (uint32_t index = block->loop; index != NONE; index = flow->loops.items[index].parent) {
        Loop *loop = &flow->loops.items[index];
        if (!loop->calls_by_stack && __builtin_popcountll(loop->cells) < MOST_CELLS_IN_LOOP)
            loop->cells |= cell_bit(flow, key);
    }
}

/* The deepest loops choose first. */
static void track_cells(Flow *flow) {
    for (uint32_t depth = flow->loops.count ? VECTOR_LAST(flow->loops).depth : 0; depth; depth--) {
        VECTOR_EACH(block, flow->blocks) {
            if (block->region == NONE || block->loop == NONE || flow->loops.items[block->loop].depth != depth)
                continue;
            Key key;
            for (uint32_t at = block->start; at < block->end; at++)
                if (reads_cell(flow, &flow->module->code.items[at], &key)) note_read(flow, block, key);
        }
    }
}

void flow_plan(Flow *flow) {
    mark_repeating(flow);
    cut_regions(flow);
    mark_entries(flow);
    bool grew = true;
    for (int pass = 0; pass < MOST_PASSES && grew; pass++) {
        grew = false;
        for (size_t i = flow->blocks.count; i-- > 0;)
            if (flow->blocks.items[i].is_reached) grew |= look_ahead(flow, &flow->blocks.items[i]);
    }
    track_cells(flow);
}
