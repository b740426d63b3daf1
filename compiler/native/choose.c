/* Chooses the blocks that become native code. The rest is left to the VM. */
#include "compiler/native/flow.h"

enum {
    /* In weight, which bounds the C compiler's time. More would let larger programs gain. */
    MOST_WEIGHT = 140000,
    MOST_GUESSED_WEIGHT = 20000, /* For a guess at which loops of a larger program are hot. */

    /* In instructions. So much code that runs only once is native too, and shows the loops their stack. */
    ONCE_SIZE = 400,

    /* Rough times, where a native instruction takes 1. */
    VM_TIME = 4,
    LEAVING_TIME = 300,
    NEGLIGIBLE_SHARE = 100, /* No more is compiled to save less than one part in this many. */
};

static size_t size_of(const Block *block) {
    return block->end - block->start;
}

/* A block has a version for each choice of which values are doubles. */
static size_t weight_of(const Flow *flow, const Block *block) {
    return (size_t)block->weight * (flow->has_reals ? 2 : 1);
}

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

/* A large maze of tiny blocks spends its time on missed predictions and the cache, and the VM's code is
 * denser. Between random turns the VM has no branch to predict at all. */
static bool may_gain(const Flow *flow, const Block *block) {
    enum { LEAST_BLOCK = 3, LEAST_PER_RANDOM_TURN = 60 };
    if (!block->is_reached || block->loop == NONE) return block->is_reached;
    for (uint32_t at = block->loop; at != NONE; at = flow->loops.items[at].parent) {
        const Loop *outer = &flow->loops.items[at];
        if (outer->size > flow->cuts.region_size && outer->size < LEAST_BLOCK * outer->blocks) return false;
    }
    const Loop *loop = &flow->loops.items[block->loop];
    return loop->size >= LEAST_PER_RANDOM_TURN * loop->random_turns;
}

static void choose(Flow *flow, Block *block) {
    if (block->is_chosen || !may_gain(flow, block)) return;
    block->is_chosen = true;
    flow->weight += weight_of(flow, block);
}

/* Chooses all the code that repeats, if that weighs no more than `most`. */
static bool choose_all(Flow *flow, size_t most) {
    size_t weight = 0;
    VECTOR_EACH(block, flow->blocks)
        weight += block->repeats && may_gain(flow, block) ? weight_of(flow, block) : 0;
    VECTOR_EACH(block, flow->blocks) {
        if (block->repeats && weight <= most) choose(flow, block);
    }
    return weight <= most;
}

static void choose_function(Flow *flow, const Procedure *procedure) {
    Indexes pending = {0};
    for (VECTOR_PUSH(pending, procedure->block); pending.count && flow->weight <= MOST_GUESSED_WEIGHT;) {
        Block *block = &flow->blocks.items[VECTOR_POP(pending)];
        if (block->is_chosen || !may_gain(flow, block)) continue;
        choose(flow, block);
        EACH_EDGE(edge, flow, block) VECTOR_PUSH(pending, *edge);
    }
    VECTOR_FREE(pending);
}

/* Chooses the loops that are small, have no computed jump and call only C functions, the deepest first, and
 * then those functions. */
static void choose_inner_loops(Flow *flow) {
    bool *is_taken = memory_allocate(flow->loops.count, sizeof *is_taken);
    for (size_t i = flow->loops.count, size = 0; i-- > 0 && size <= MOST_GUESSED_WEIGHT;) {
        const Loop *loop = &flow->loops.items[i];
        is_taken[i] =
            loop->size <= flow->cuts.region_size && !loop->calls_by_stack && !loop->has_computed_jump;
        size += is_taken[i] ? loop->size : 0;
    }
    VECTOR_EACH(block, flow->blocks) {
        if (block->loop == NONE || !is_taken[block->loop]) continue;
        if (callee_of(flow, block)) choose_function(flow, callee_of(flow, block));
        choose(flow, block);
    }
    memory_free(is_taken);
}

static bool is_hot(const Flow *flow, const Block *block, uint64_t threshold) {
    return block->runs >= threshold && may_gain(flow, block);
}

/* How long the training would take with the blocks that ran so often as native code. UINT64_MAX if those
 * weigh too much. */
static uint64_t estimate_time(const Flow *flow, uint64_t threshold) {
    bool *is_left_for = memory_allocate(flow->blocks.count, sizeof *is_left_for);
    size_t weight = 0;
    uint64_t time = VM_TIME * flow->training->unsurveyed_runs;
    VECTOR_EACH(block, flow->blocks) {
        if (!is_hot(flow, block, threshold)) continue;
        if (last_of(flow, block)->opcode == OP_BOX_JUMP)
            time += LEAVING_TIME * tally_at(flow, block->end - 1).jumps;
        weight += weight_of(flow, block);
        EACH_EDGE(edge, flow, block) is_left_for[*edge] = true;
    }
    VECTOR_EACH(block, flow->blocks) {
        time += block->runs * (is_hot(flow, block, threshold)
                                   ? size_of(block)
                                   : VM_TIME * size_of(block) +
                                         (is_left_for[block - flow->blocks.items] ? LEAVING_TIME : 0));
    }
    memory_free(is_left_for);
    return weight > MOST_WEIGHT ? UINT64_MAX : time;
}

static void choose_hot_blocks(Flow *flow) {
    uint64_t hottest = 0, best_threshold = UINT64_MAX, best_time = estimate_time(flow, best_threshold);
    VECTOR_EACH(block, flow->blocks) hottest = MAX(hottest, block->runs);
    for (uint64_t threshold = hottest; threshold; threshold /= 2) {
        uint64_t time = estimate_time(flow, threshold);
        if (time >= best_time - best_time / NEGLIGIBLE_SHARE) continue;
        best_time = time;
        best_threshold = threshold;
    }
    VECTOR_EACH(block, flow->blocks) {
        if (block->runs >= best_threshold) choose(flow, block);
    }
}

static bool is_mostly_left(const Flow *flow) {
    uint64_t chosen = 0, all = flow->training ? flow->training->unsurveyed_runs : 0;
    VECTOR_EACH(block, flow->blocks) {
        uint64_t work =
            size_of(block) * (flow->training ? block->runs - MIN(block->runs, 1) : block->repeats);
        all += work;
        chosen += block->is_chosen ? work : 0;
    }
    return 2 * chosen < all || (!flow->training && flow->survey.is_partial);
}

static void mark_loops(Flow *flow) {
    VECTOR_EACH(block, flow->blocks) {
        for (uint32_t index = block->loop; index != NONE; index = flow->loops.items[index].parent) {
            flow->loops.items[index].calls_by_stack |= is_by_stack(callee_of(flow, block));
            flow->loops.items[index].has_computed_jump |= last_of(flow, block)->opcode == OP_BOX_JUMP;
        }
    }
}

void flow_choose(Flow *flow) {
    mark_loops(flow);
    mark_repeating(flow);
    if (!flow->training) {
        if (flow->survey.is_partial || !choose_all(flow, MOST_WEIGHT)) choose_inner_loops(flow);
    } else {
        choose_hot_blocks(flow);
        if (!is_mostly_left(flow) && !flow->survey.is_partial) choose_all(flow, flow->cuts.small_weight);
    }
    size_t once = 0;
    VECTOR_EACH(block, flow->blocks) {
        if (block->is_reached && !block->repeats && (once += size_of(block) + block->edge_count) <= ONCE_SIZE)
            choose(flow, block);
    }
    flow->is_mostly_left = is_mostly_left(flow);
}
