/* Works out what each block should keep in variables, which cells each loop may take to be small, and which
 * are pinned in registers. */
#include "common/codebox/lower.h"
#include "compiler/native/flow.h"

enum {
    MOST_CELLS_IN_LOOP = 12, /* Each saves a check in the loop, and costs one on every way into it. */
    MOST_PASSES = 12,        /* More would carry a value from further ahead, and take longer. */
    DEEPEST_KNOWN = 12,      /* One check of the stack's depth stands for at most this many values. */
};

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
    if (block->is_opaque || block->jumps_by_table || !block->edge_count) reach = must = 0;
    if (last_of(flow, block)->opcode == OP_RETURN) reach = 1 - effect;
    reach = MIN(MAX(need, reach), MOST_CARRIED);
    must = MIN(MAX(need, must), DEEPEST_KNOWN);
    bool grew = reach > block->reach || must > block->must;
    block->reach = MAX(block->reach, reach);
    block->must = MAX(block->must, must);
    return grew;
}

bool reads_cell(const Flow *flow, const Instruction *instruction, Key *key) {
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
        if (!loop->calls_by_stack && loop->weight <= flow->cuts.loop &&
            __builtin_popcountll(loop->cells) < MOST_CELLS_IN_LOOP)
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
                if (reads_cell(flow, &flow->module->code.items[at], &key) && is_any(bounds_of(flow, key)))
                    note_read(flow, block, key);
        }
    }
}

/* A call of a C function must save them all, and load them again. */
static void pin_cells(Flow *flow) {
    enum { USES_PER_CALL = 16 };
    uint64_t calls = 0;
    VECTOR_EACH(block, flow->blocks)
        calls += block->repeats && callee_of(flow, block) && callee_of(flow, block)->is_function;
    while (flow->pinned_count < MOST_PINNED) {
        uint32_t best = 0;
        for (uint32_t cell = 0; cell < CELL_COUNT; cell++)
            best = flow->uses[cell] > flow->uses[best] ? cell : best;
        if (flow->uses[best] <= USES_PER_CALL * calls) return;
        flow->pinned[flow->pinned_count++] = key_of_cell(best);
        flow->uses[best] = 0;
    }
}

void flow_plan(Flow *flow) {
    bool grew = true;
    for (int pass = 0; pass < MOST_PASSES && grew; pass++) {
        grew = false;
        for (size_t i = flow->blocks.count; i-- > 0;)
            if (flow->blocks.items[i].is_reached) grew |= look_ahead(flow, &flow->blocks.items[i]);
    }
    track_cells(flow);
    pin_cells(flow);
}
