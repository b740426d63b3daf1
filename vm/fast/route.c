/* Decides, at the start of each block, whether the trace goes on into it. budget.h has the rules. */
#include "vm/fast/trace.h"

/* Sizes are in instructions. */
enum {
    /* A trace this long ends at the next block outside an inlined call. Longer ones save links, and overlap
       more. */
    LONG_TRACE = 400,

    /* Of one call, inlined. Each more saves calls, and doubles the code of a function that has two. */
    MOST_RECURSIONS = 3,
    MOST_LAPS = 10,       /* The same for a loop that keeps its own frames on the stack. */
    MOST_DISPATCHES = 3,  /* The same for the dispatch loop of an interpreter. */
    SMALL_PROCEDURE = 32, /* Inlining larger ones would save less for each instruction of the budget. */

    MOST_ABORTS = 3, /* Each more makes a bad trace rarer, and may waste a recording. */
    /* A way is rare if the other has run this many times as often. Less would abort over even branches. */
    RARITY = 2,
    /* For going through a join. Less would let one long loop of branches spend the whole budget. */
    JOIN_PRICE = 16,
    SHORT_ARMS = 16, /* Further from a branch, a join is unlikely to be where its two arms meet. */
};

/* Whether code that is already translated may be copied, out of the duplication budget. */
static bool may_duplicate(const Trace *trace) {
    return budget_can_pay(&trace->vm->cache.budget, trace->tree) && !trace->lineage.is_random;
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
    trace->branch = NONE;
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

static bool ends_at_loop(Trace *trace) {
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
    return !may_duplicate(trace) || trace->lineage.laps++ >= MOST_LAPS;
}

/* Counts an abort, unless this trace has had its share. The next recording may go a better way. */
static bool may_abort(Trace *trace) {
    uint8_t *aborts =
        trace->parent ? &trace->parent->aborts : &trace->vm->cache.states[trace->tree->root].aborts;
    if (*aborts == MOST_ABORTS) return false;
    ++*aborts;
    return true;
}

void route_note_branch(Trace *trace, uint32_t pc) {
    const Machine *vm = trace->vm;
    const Instruction *branch = &vm->module->code.items[pc];
    bool is_table = branch->opcode == OP_JUMP_TABLE;
    trace->branch = is_table && branch->a != 2 ? NONE : pc;
    if (trace->branch == NONE) return;
    uint32_t one = is_table ? branch[1].a : pc + 1, other = is_table ? branch[2].a : branch->a;
    trace->untaken_heat = vm->cache.heat[vm->pc == one ? other : one];
}

/* A root that happens to be recorded on a rare turn, such as a loop's last lap, would leave the usual way to
 * an exit for good. */
static bool took_rare_turn(const Trace *trace) {
    return !trace->parent && trace->branch != NONE &&
           trace->untaken_heat > RARITY * trace->vm->cache.heat[trace->vm->pc] && may_duplicate(trace);
}

static bool follows_branch(const Trace *trace) {
    return trace->branch != NONE && trace->vm->pc - trace->branch <= SHORT_ARMS;
}

/* Whether the only other way here is an arm of the branch just passed, and that arm has never run. */
static bool ends_one_armed_branch(const Trace *trace) {
    return state_here(trace)->predecessors == 2 && follows_branch(trace) && !trace->untaken_heat;
}

/* How many instructions there are on all ways from `pc` to a return, with those of the procedures that they
 * call. Stops counting once that is more than `most`, as it is in any loop. */
static int size_to_return(const Instruction *code, uint32_t pc, int most) {
    int size = 0;
    while (++size <= most && code[pc].opcode != OP_RETURN) {
        const Instruction *instruction = &code[pc++];
        if (instruction->opcode == OP_JUMP)
            pc = instruction->a;
        else if (opcode_info[instruction->opcode].class == CLASS_FINAL)
            return most + 1;
        else if (has_label(instruction->opcode))
            size += size_to_return(code, instruction->a, most - size);
    }
    return size;
}

static bool is_straight(const Instruction *at) {
    for (const Instruction *end = at + SMALL_PROCEDURE; at < end; at++)
        if (has_label(at->opcode) || opcode_info[at->opcode].class == CLASS_FINAL) return false;
    return true;
}

/* A call of a small procedure, or a link after a few instructions of straight code, costs more than the code
 * itself. So any tree copies those, while the bound allows. */
static bool is_worth_an_advance(const Trace *trace, Arrival arrival) {
    const Instruction *code = trace->vm->module->code.items;
    if (!budget_can_advance(&trace->vm->cache.budget)) return false;
    if (trace->call_count) return size_to_return(code, trace->vm->pc, SMALL_PROCEDURE) <= SMALL_PROCEDURE;
    return arrival == BY_FALLING && trace->length < SMALL_PROCEDURE && is_straight(&code[trace->vm->pc]);
}

/* Whether the trace starts by comparing two values, just before its second block, and ends by adding. */
static bool tests_first_and_steps_last(const Trace *trace) {
    const Node *first = trace->nodes + 1, *last = trace->nodes + trace->count - 1;
    while (last > first && !makes_code(last)) last--;
    if (last->kind != NODE_COMPUTE || last->opcode != OP_ADD || trace->block_count < 2) return false;
    while (first < last && (!makes_code(first) ||
                            (first->kind == NODE_COMPUTE &&
                             (first->opcode == OP_ADD || first->opcode == OP_SUB || mask_of(first->opcode)))))
        first++;
    uint32_t body = trace->blocks[1].pc;
    return first->kind == NODE_GUARD &&
           (body == first->pc + 1 || body == trace->vm->module->code.items[first->pc].a);
}

/* Rooted just after its test, a counting loop ends in the step and the test, which one handler does. That
 * saves a dispatch in each lap. */
bool route_rotate_loop(Trace *trace) {
    Cache *cache = &trace->vm->cache;
    uint32_t root = trace->tree->root;
    bool is_loop = !trace->parent && trace->ending == END_LINK && trace->vm->pc == root &&
                   !trace->call_count && cache->states[root].loop == EVEN_LOOP;
    if (!is_loop || !tests_first_and_steps_last(trace)) return false;
    uint32_t body = trace->blocks[1].pc;
    if (cache->states[root].is_rotated || cache->roots[body] || !may_duplicate(trace) || !may_abort(trace))
        return false;
    cache->states[body].is_rotated = true;
    cache->states[root].loop = NO_LOOP;
    cache->heat[root] = 0;
    cache->heat[body] = WARMEST;
    return true;
}

Decision route_consider(Trace *trace, Arrival arrival) {
    Cache *cache = &trace->vm->cache;
    const AddressState *state = state_here(trace);
    if (arrival == BY_FALLING && !state->predecessors && !state->copies) return GO_ON;
    if (arrival == BY_BRANCH && took_rare_turn(trace) && may_abort(trace)) return GIVE_UP;
    if (ends_at_loop(trace) || (arrival == BY_CALL && has_recursed(trace))) return END_HERE;

    if (!trace->call_count && trace->length >= LONG_TRACE) return END_HERE;
    bool may_pay = may_duplicate(trace),
         is_join = (state->predecessors > 1 && !ends_one_armed_branch(trace)) ||
                   (arrival > BY_BRANCH && state->copies);
    if (!may_pay && is_worth_an_advance(trace, arrival))
        return enter_block(trace, state->copies ? ADVANCED_COPY : FIRST_COPY, !state->copies);
    if (!state->copies && (may_pay || !is_join)) {
        bool is_cold = arrival >= BY_BRANCH && cache->heat[trace->vm->pc] < budget_warm(&cache->budget);
        /* The other arm will need a copy of its own from here on. */
        if (is_join && !is_cold && follows_branch(trace)) budget_pay(&cache->budget, JOIN_PRICE);
        if (!is_cold) return enter_block(trace, FIRST_COPY, true);
        return may_pay && may_abort(trace) ? GIVE_UP : END_HERE;
    }
    if (may_pay) return enter_block(trace, PAID_COPY, false);

    /* A second free copy lets the root of a join keep the branches that only it leads to. */
    if (!is_join && !cache->roots[trace->vm->pc] && state->copies == 1)
        return enter_block(trace, FREE_COPY, true);
    trace->tree->cut_short |= !trace->lineage.is_random;
    return END_HERE;
}

void route_count_instruction(Trace *trace) {
    trace->length++;
    trace->new_length += trace->copy_kind == FIRST_COPY;
    if (trace->copy_kind == PAID_COPY) budget_pay(&trace->vm->cache.budget, 1);
    if (trace->copy_kind == ADVANCED_COPY) trace->vm->cache.budget.earned++;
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
    cache->translated += trace->length;
    cache->budget.covered += trace->new_length;
}

void route_cancel(Trace *trace) {
    for (const BlockStart *block = trace->blocks; block < trace->blocks + trace->block_count; block++)
        trace->vm->cache.states[block->pc].copies -= block->counted;
}
