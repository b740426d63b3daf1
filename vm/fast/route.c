/* Decides, at the start of each block, whether the trace goes on into it. budget.h has the rules. */
#include "vm/fast/trace.h"

enum {
    LONG_TRACE = 400,  /* In instructions. It ends at the next block outside an inlined call. */
    LARGE_TREE = 6000, /* After this, or so many branches from the root, a tree pays for no more. */
    LAST_GENERATION = 20,
    MOST_RECURSIONS = 3, /* Of one call, inlined. Each more doubles the code of a function that has two. */
    MOST_LAPS = 10,      /* The same for a loop that keeps its own frames on the stack. */
    MOST_DISPATCHES = 3,
    MOST_ABORTS = 3,
    JOIN_PRICE = 16,
};

static bool is_grown(const Trace *trace) {
    return trace->tree->length > LARGE_TREE || trace->lineage.generation >= LAST_GENERATION;
}

bool route_may_pay(const Trace *trace) {
    return budget_can_pay(&trace->vm->cache.budget, trace->tree) && !is_grown(trace);
}

static AddressState *state_here(const Trace *trace) {
    return &trace->vm->cache.states[trace->vm->pc];
}

static int16_t depth_here(const Trace *trace) {
    return (int16_t)(trace->height - trace->bottom.shift);
}

static Decision enter_block(Trace *trace, CopyKind copy_kind, bool counted) {
    AddressState *state = state_here(trace);
    state->copies += counted;
    state->frame_id = trace->frame_ids[trace->call_count];
    state->depth = depth_here(trace);
    trace->blocks[trace->block_count++] = (BlockStart){trace->vm->pc, counted};
    trace->copy_kind = copy_kind;
    return GO_ON;
}

void route_begin(Trace *trace) {
    trace->length = trace->new_length = 0;
    trace->block_count = 0;
    if (trace->parent && trace->parent->kind == EXIT_BRANCH) return;
    bool is_new = !trace->parent && !state_here(trace)->copies;
    enter_block(trace, is_new ? FIRST_COPY : FREE_COPY, is_new);
}

static bool has_recursed(const Trace *trace) {
    int times = 0;
    for (int i = 0; i < trace->call_count; i++)
        times += trace->calls[i] == trace->calls[trace->call_count - 1];
    return times > MOST_RECURSIONS;
}

/* A jump table whose key is known is no place to stop, since it costs nothing to go through. */
static bool is_settled_switch(Trace *trace) {
    return trace->vm->module->code.items[trace->vm->pc].opcode == OP_JUMP_TABLE &&
           trace->height > trace->low && trace->nodes[*slot_at(trace, trace->height - 1)].known &&
           route_may_pay(trace);
}

static bool ends_at_loop(Trace *trace) {
    if (is_settled_switch(trace)) return false;
    AddressState *state = state_here(trace);
    bool visited = state->frame_id == trace->frame_ids[trace->call_count];
    if (state->loop != UNEVEN_LOOP && (visited || (!trace->call_count && trace->vm->pc == trace->tree->root)))
        state->loop = depth_here(trace) == (visited ? state->depth : 0) ? EVEN_LOOP : UNEVEN_LOOP;
    /* Each case of an interpreter gets its own copy of the dispatch, which can then guess what follows it. */
    bool dispatches = trace->parent && trace->parent->kind == EXIT_SWITCH && !has_many_cases(trace->parent) &&
                      trace->vm->pc == trace->tree->root && trace->lineage.laps < MOST_DISPATCHES;
    if (!state->loop || (state->loop == EVEN_LOOP && !dispatches)) return state->loop;
    /* A new lap is like a new call: what it runs again is no loop. */
    trace->frame_ids[trace->call_count] = ++trace->vm->cache.last_frame_id;
    return !route_may_pay(trace) || trace->lineage.laps++ >= MOST_LAPS;
}

/* A recording that happens to take a rare turn would leave the usual way to an exit for good. */
static Decision meet_cold_code(Trace *trace) {
    uint8_t *aborts =
        trace->parent ? &trace->parent->aborts : &trace->vm->cache.states[trace->tree->root].aborts;
    if (!route_may_pay(trace) || *aborts == MOST_ABORTS) return END_HERE;
    ++*aborts;
    return GIVE_UP;
}

Decision route_consider(Trace *trace, Arrival arrival) {
    Cache *cache = &trace->vm->cache;
    const AddressState *state = state_here(trace);
    bool rooted = cache->roots[trace->vm->pc], outermost = !trace->call_count;
    if (arrival == BY_FALLING && !state->predecessors && !state->copies) return GO_ON;
    if (ends_at_loop(trace) || (arrival == BY_CALL && has_recursed(trace))) return END_HERE;

    /* Joining the traces that exist keeps those of a long loop from overlapping ever more. */
    if (outermost && trace->length >= (rooted ? LONG_TRACE / 2 : LONG_TRACE)) return END_HERE;
    bool may_pay = route_may_pay(trace),
         is_join = state->predecessors > 1 || (arrival > BY_BRANCH && state->copies);
    if (!state->copies && (may_pay || !is_join)) {
        bool is_cold = arrival >= BY_BRANCH && cache->heat[trace->vm->pc] < budget_warm(&cache->budget);
        /* The other ways into a join will need a copy of their own. */
        if (is_join && !is_cold) budget_pay(&cache->budget, JOIN_PRICE);
        return is_cold ? meet_cold_code(trace) : enter_block(trace, FIRST_COPY, true);
    }
    if (may_pay) return enter_block(trace, PAID_COPY, false);

    /* A second free copy lets the root of a join keep the branches that only it leads to. */
    if (!is_join && !rooted && state->copies == 1) return enter_block(trace, FREE_COPY, true);
    trace->tree->cut_short |= !is_grown(trace);
    return END_HERE;
}

void route_count_instruction(Trace *trace) {
    trace->length++;
    trace->new_length += trace->copy_kind == FIRST_COPY;
    if (trace->copy_kind == PAID_COPY) budget_pay(&trace->vm->cache.budget, 1);
}

static void watch(Trace *trace, uint32_t pc) {
    Machine *vm = trace->vm;
    if (vm->box && pc >= vm->paths.file_code) cache_watch_code(&vm->cache, trace->tree, pc);
}

void route_commit(Trace *trace) {
    Cache *cache = &trace->vm->cache;
    for (const BlockStart *block = trace->blocks; block < trace->blocks + trace->block_count; block++) {
        cache_make_hot(cache, block->pc);
        watch(trace, block->pc);
    }
    watch(trace, trace->vm->pc);
    trace->tree->length += trace->length;
    cache->translated += trace->length;
    cache->budget.covered += trace->new_length;
}

void route_cancel(Trace *trace) {
    for (const BlockStart *block = trace->blocks; block < trace->blocks + trace->block_count; block++)
        trace->vm->cache.states[block->pc].copies -= block->counted;
}
