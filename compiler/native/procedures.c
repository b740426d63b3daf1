/* Finds the procedures that can be C functions: on every path they take and leave the same number of values,
 * and so does all that they call. A recursion is guessed at from the paths that avoid it, until the guess
 * holds. */
#include "compiler/native/flow.h"

/* In instructions. A procedure that is refused uses the machine's stacks, which is slower. */
enum {
    LARGEST_FUNCTION = 1000, /* A C compiler's time grows faster than a function's size. */
    MOST_REPEATED = 24000,   /* Each function has its own copy of the blocks that it shares with others. */
    MOST_WORK = 4 << 20,     /* That the search may walk over. */
};

typedef enum { UNKNOWN, GUESSED, REFUSED } Status;

typedef struct {
    Flow *flow;
    Status *statuses; /* By procedure. */
    int *heights;     /* By block, from the start of the procedure. */
    uint32_t *stamps; /* By block: the walk that saw it last. */
    uint32_t walk;
    Indexes pending, callees;
    size_t work;
} Finder;

static bool arrive(Finder *finder, uint32_t block, int height) {
    if (finder->stamps[block] == finder->walk) return finder->heights[block] == height;
    finder->stamps[block] = finder->walk;
    finder->heights[block] = height;
    VECTOR_PUSH(finder->pending, block);
    return true;
}

typedef struct {
    int lowest, highest, at_return;
    bool returns, is_blocked; /* It calls something that is still unknown. */
    size_t size;
} Walk;

/* Returns false if the procedure cannot be a function. */
static bool walk_block(Finder *finder, uint32_t index, Walk *walk) {
    const Flow *flow = finder->flow;
    const Block *block = &flow->blocks.items[index];
    int height = finder->heights[index];
    walk->size += block->end - block->start;
    if (block->needs_machine || block->jumps_by_table || walk->size > LARGEST_FUNCTION) return false;
    walk->lowest = MIN(walk->lowest, height - block->need);
    walk->highest = MAX(walk->highest, MAX(height, height + block->effect));
    height += block->effect;
    if (last_of(flow, block)->opcode == OP_RETURN) {
        bool agrees = !walk->returns || walk->at_return == height;
        walk->returns = true;
        walk->at_return = height;
        return agrees;
    }
    const Procedure *callee = callee_of(flow, block);
    if (!callee) {
        EACH_EDGE(edge, flow, block) {
            if (!arrive(finder, *edge, height)) return false;
        }
        return true;
    }
    Status status = finder->statuses[callee - flow->procedures.items];
    VECTOR_PUSH(finder->callees, (uint32_t)(callee - flow->procedures.items));
    walk->is_blocked |= status != GUESSED;
    if (status != GUESSED) return status != REFUSED;
    walk->lowest = MIN(walk->lowest, height - callee->arguments);
    return arrive(finder, flow->block_at[block->end], height - callee->arguments + callee->results);
}

/* Returns whether that changed what is known. `is_final` refuses one that is not settled. */
static bool examine(Finder *finder, uint32_t index, bool is_final) {
    Procedure *procedure = &finder->flow->procedures.items[index], before = *procedure;
    Status *status = &finder->statuses[index], status_before = *status;
    Walk walk = {0};
    finder->walk++;
    finder->pending.count = finder->callees.count = 0;
    bool is_sound = arrive(finder, procedure->block, 0);
    while (is_sound && finder->pending.count)
        is_sound = walk_block(finder, VECTOR_POP(finder->pending), &walk);
    finder->work += walk.size;

    procedure->arguments = -walk.lowest;
    procedure->results = walk.at_return - walk.lowest;
    procedure->size = walk.size;
    procedure->may_recurse |=
        finder->flow->blocks.items[procedure->block].loop != NONE && finder->callees.count;
    VECTOR_EACH(callee, finder->callees)
        procedure->may_recurse |= finder->flow->procedures.items[*callee].may_recurse;
    bool has_moved = procedure->arguments != before.arguments || procedure->results != before.results ||
                     procedure->may_recurse != before.may_recurse;
    is_sound &= MAX(procedure->arguments, procedure->results) <= MOST_ARGUMENTS &&
                walk.highest - walk.lowest <= MOST_IN_FRAME;
    is_sound &= !is_final || (walk.returns && !walk.is_blocked && !has_moved);
    *status = !is_sound ? REFUSED : walk.returns ? GUESSED : UNKNOWN;
    return *status != status_before || (is_sound && has_moved);
}

/* Examines each that is not refused. Returns whether anything changed. */
static bool examine_all(Finder *finder, bool backwards, bool is_final) {
    bool changed = false;
    for (size_t i = 0, count = finder->flow->procedures.count; i < count; i++) {
        size_t index = backwards ? count - 1 - i : i;
        if (finder->statuses[index] != REFUSED) changed |= examine(finder, (uint32_t)index, is_final);
        if (finder->work > 2 * (size_t)MOST_WORK) return true;
    }
    return changed;
}

void flow_find_functions(Flow *flow) {
    if (flow->has_reals) return;
    Finder finder = {flow, memory_allocate(flow->procedures.count, sizeof(Status)),
                     memory_allocate(flow->blocks.count, sizeof(int)),
                     .stamps = memory_allocate(flow->blocks.count, sizeof(uint32_t))};
    for (int round = 0; finder.work < MOST_WORK && examine_all(&finder, round % 2 == 0, false);) round++;
    /* A refusal spreads to the callers. If there is no time for that, there are no functions. */
    bool is_settled = false;
    for (int round = 0; !is_settled && finder.work <= 2 * (size_t)MOST_WORK; round++)
        is_settled = !examine_all(&finder, round % 2 == 0, true);
    size_t total = 0;
    for (size_t i = 0; i < flow->procedures.count; i++)
        total += finder.statuses[i] == GUESSED ? flow->procedures.items[i].size : 0;
    is_settled &= total <= (size_t)module_size(flow->module) + MOST_REPEATED;
    for (size_t i = 0; i < flow->procedures.count; i++)
        flow->procedures.items[i].is_function = is_settled && finder.statuses[i] == GUESSED;
    memory_free(finder.statuses);
    memory_free(finder.heights);
    memory_free(finder.stamps);
    VECTOR_FREE(finder.pending);
    VECTOR_FREE(finder.callees);
}
