/* Decides, at the start of each block, whether the trace goes on into it. budget.h has the rules. */
#include "vm/fast/trace.h"

enum {
    LONG_TRACE = 400,  /* In instructions. It ends at the next block outside an inlined call. */
    LARGE_TREE = 6000, /* After this, or so many branches from the root, a tree pays for no more. */
    LAST_GENERATION = 20,
    MOST_RECURSIONS = 3, /* Of one call, inlined. Each more doubles the code of a function that has two. */
    MOST_LAPS = 10,      /* The same for a loop that keeps its own frames on the stack. */
    MOST_DISPATCHES = 3,
    MOST_SETBACKS = 3,
    JOIN_PRICE = 16,
};

static bool is_grown(const Trace *trace) {
    return trace->tree->length > LARGE_TREE || trace->lineage.generation >= LAST_GENERATION;
}

bool route_may_pay(const Trace *trace) {
    return budget_can_pay(&trace->vm->cache.budget, trace->tree) && !is_grown(trace);
}

static Anchor *anchor_here(const Trace *trace) {
    return &trace->vm->cache.anchors[trace->vm->pc];
}

static int16_t depth_here(const Trace *trace) {
    return (int16_t)(trace->height - trace->bottom.shift);
}

static Verdict enter_block(Trace *trace, Tariff tariff, bool counted) {
    Anchor *anchor = anchor_here(trace);
    anchor->copies += counted;
    anchor->visitor = trace->visitors[trace->call_count];
    anchor->depth = depth_here(trace);
    trace->heads[trace->head_count++] = (Head){trace->vm->pc, counted};
    trace->tariff = tariff;
    return GO_ON;
}

void route_begin(Trace *trace) {
    trace->length = trace->new_length = 0;
    trace->head_count = 0;
    if (trace->parent && trace->parent->kind == EXIT_BRANCH) return;
    bool is_new = !trace->parent && !anchor_here(trace)->copies;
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
    Anchor *anchor = anchor_here(trace);
    bool visited = anchor->visitor == trace->visitors[trace->call_count];
    if (anchor->loop != UNEVEN_LOOP &&
        (visited || (!trace->call_count && trace->vm->pc == trace->tree->root)))
        anchor->loop = depth_here(trace) == (visited ? anchor->depth : 0) ? EVEN_LOOP : UNEVEN_LOOP;
    /* Each case of an interpreter gets its own copy of the dispatch, which can then guess what follows it. */
    bool dispatches = trace->parent && trace->parent->kind == EXIT_SWITCH && !has_many_cases(trace->parent) &&
                      trace->vm->pc == trace->tree->root && trace->lineage.laps < MOST_DISPATCHES;
    if (!anchor->loop || (anchor->loop == EVEN_LOOP && !dispatches)) return anchor->loop;
    /* A new lap is like a new call: what it runs again is no loop. */
    trace->visitors[trace->call_count] = ++trace->vm->cache.visitors;
    return !route_may_pay(trace) || trace->lineage.laps++ >= MOST_LAPS;
}

/* A recording that happens to take a rare turn would leave the usual way to an exit for good. */
static Verdict meet_cold_code(Trace *trace) {
    uint8_t *setbacks =
        trace->parent ? &trace->parent->setbacks : &trace->vm->cache.anchors[trace->tree->root].setbacks;
    if (!route_may_pay(trace) || *setbacks == MOST_SETBACKS) return END_HERE;
    ++*setbacks;
    return GIVE_UP;
}

Verdict route_consider(Trace *trace, Way way) {
    Cache *cache = &trace->vm->cache;
    const Anchor *anchor = anchor_here(trace);
    bool rooted = cache->roots[trace->vm->pc], outermost = !trace->call_count;
    if (way == WAY_ON && !anchor->ways_in && !anchor->copies) return GO_ON;
    if (ends_at_loop(trace) || (way == WAY_CALL && has_recursed(trace))) return END_HERE;

    /* Joining the traces that exist keeps those of a long loop from overlapping ever more. */
    if (outermost && trace->length >= (rooted ? LONG_TRACE / 2 : LONG_TRACE)) return END_HERE;
    bool may_pay = route_may_pay(trace),
         is_join = anchor->ways_in > 1 || (way > WAY_BRANCH && anchor->copies);
    if (!anchor->copies && (may_pay || !is_join)) {
        bool is_cold = way >= WAY_BRANCH && cache->heat[trace->vm->pc] < budget_warm(&cache->budget);
        /* The other ways into a join will need a copy of their own. */
        if (is_join && !is_cold) budget_pay(&cache->budget, JOIN_PRICE);
        return is_cold ? meet_cold_code(trace) : enter_block(trace, FIRST_COPY, true);
    }
    if (may_pay) return enter_block(trace, PAID_COPY, false);

    /* A second free copy lets the root of a join keep the branches that only it leads to. */
    if (!is_join && !rooted && anchor->copies == 1) return enter_block(trace, FREE_COPY, true);
    trace->tree->cut_short |= !is_grown(trace);
    return END_HERE;
}

void route_count_instruction(Trace *trace) {
    trace->length++;
    trace->new_length += trace->tariff == FIRST_COPY;
    if (trace->tariff == PAID_COPY) budget_pay(&trace->vm->cache.budget, 1);
}

static void watch(Trace *trace, uint32_t pc) {
    Machine *vm = trace->vm;
    if (vm->box && pc >= vm->paths.file_code) cache_watch_code(&vm->cache, trace->tree, pc);
}

void route_commit(Trace *trace) {
    Cache *cache = &trace->vm->cache;
    for (const Head *head = trace->heads; head < trace->heads + trace->head_count; head++) {
        cache_make_hot(cache, head->pc);
        watch(trace, head->pc);
    }
    watch(trace, trace->vm->pc);
    trace->tree->length += trace->length;
    cache->translated += trace->length;
    cache->budget.covered += trace->new_length;
}

void route_cancel(Trace *trace) {
    for (const Head *head = trace->heads; head < trace->heads + trace->head_count; head++)
        trace->vm->cache.anchors[head->pc].copies -= head->counted;
}
