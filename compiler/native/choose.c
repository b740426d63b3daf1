/* Chooses the blocks that become native code. The rest is left to the VM. */
#include "compiler/native/flow.h"

enum {
    /* gcc takes about a minute over this much, on two processors. */
    MOST_WEIGHT = 1000000,
    /* So much code that runs only once is native too, and shows the loops their stack. */
    ONCE_WEIGHT = 1000,
};

static void measure_loops(Flow *flow) {
    VECTOR_EACH(block, flow->blocks) {
        for (uint32_t index = block->loop; index != NONE; index = flow->loops.items[index].parent) {
            Loop *loop = &flow->loops.items[index];
            loop->weight += block->weight;
            loop->calls_by_stack |= is_by_stack(callee_of(flow, block));
            loop->has_computed_jump |= last_of(flow, block)->opcode == OP_BOX_JUMP;
        }
    }
}

/* A large maze of tiny blocks spends its time on missed predictions and the cache, and the VM's code is
 * denser. Between random turns the VM has no branch to predict at all. */
static bool may_gain(const Flow *flow, const Block *block) {
    enum { LEAST_BLOCK = 3, LEAST_PER_RANDOM_TURN = 60 };
    if (!block->is_reached || block->loop == NONE) return block->is_reached;
    for (uint32_t at = block->loop; at != NONE; at = flow->loops.items[at].parent) {
        const Loop *outer = &flow->loops.items[at];
        if (outer->weight > flow->cuts.loop && outer->size < LEAST_BLOCK * outer->blocks) return false;
    }
    const Loop *loop = &flow->loops.items[block->loop];
    return loop->size >= LEAST_PER_RANDOM_TURN * loop->random_turns;
}

static void choose(Flow *flow, Block *block) {
    if (block->is_chosen || !may_gain(flow, block)) return;
    block->is_chosen = flow->weight + block->weight <= MOST_WEIGHT;
    flow->is_partly_left |= !block->is_chosen;
    flow->weight += block->is_chosen ? block->weight : 0;
}

static bool is_in_small_loop(const Flow *flow, const Block *block) {
    const Loop *loop = block->loop == NONE ? NULL : &flow->loops.items[block->loop];
    return loop && loop->weight <= flow->cuts.loop && !loop->has_computed_jump;
}

/* The small loops come first, in case not all fits. If the survey stopped short, the others would leave all
 * the time. */
void flow_choose(Flow *flow) {
    measure_loops(flow);
    VECTOR_EACH(block, flow->blocks) {
        if (is_in_small_loop(flow, block)) choose(flow, block);
    }
    size_t once = 0;
    VECTOR_EACH(block, flow->blocks) {
        if (block->repeats ? !flow->survey.is_partial
                           : block->is_reached && (once += block->weight) <= ONCE_WEIGHT)
            choose(flow, block);
    }
    flow->is_partly_left |= flow->survey.is_partial;
}
