/* Finds the bounds that native code assumes (see Assumptions in native.h), by running the program on
 * intervals until they settle. The same run weighs each block, since a check that is proved costs the C
 * compiler nothing.
 *
 * The translator proves or checks each assumption by itself. So a wrong bound here loses only speed, though
 * it loses all of it: the VM keeps the program for as long as one is broken. */
#include "compiler/native/flow.h"

enum {
    MOST_SIMULATED = 8,
    PATIENT_PASSES = 4, /* An interval that still grows after these is given up. */
    MOST_PASSES = 16,
    MOST_BOUNDED = 256,  /* Variables, each of which is checked whenever the VM enters native code. */
    MOST_FLAT = 1 << 25, /* Cells. */
};

typedef struct {
    Interval values;
    bool is_constant; /* As the translator will see it. */
} Guess;

typedef struct {
    Guess from_top[MOST_SIMULATED];
} Stack;

typedef struct {
    Flow *flow;
    Stack stack, *at_start; /* The second is by block. */
    Interval constants;     /* The addresses that are not computed. */
    bool has_bounds, is_computed_fixed, changed;
    int pass;
} Search;

#define UNKNOWN ((Guess){ANY_INTERVAL, false})

static Interval hull(Interval a, Interval b) {
    return (Interval){MIN(a.least, b.least), MAX(a.most, b.most)};
}

static void join(Search *search, Interval *known, Interval more) {
    Interval both = hull(*known, more);
    if (both.least == known->least && both.most == known->most) return;
    *known = search->pass < PATIENT_PASSES || is_nothing(*known) ? both : ANY_INTERVAL;
    search->changed = true;
}

static Stack filled_with(Guess guess) {
    Stack stack;
    for (int i = 0; i < MOST_SIMULATED; i++) stack.from_top[i] = guess;
    return stack;
}

static void put(Search *search, Guess guess) {
    Guess *top = search->stack.from_top;
    memmove(top + 1, top, (MOST_SIMULATED - 1) * sizeof *top);
    *top = guess;
}

static Guess take(Search *search) {
    Guess *top = search->stack.from_top, taken = *top;
    memmove(top, top + 1, (MOST_SIMULATED - 1) * sizeof *top);
    top[MOST_SIMULATED - 1] = UNKNOWN;
    return taken;
}

/* Reads the cell, or writes it if there is a value. With no key, the address is computed. */
static void use_cell(Search *search, const Block *block, const Key *key, const Guess *value) {
    Flow *flow = search->flow;
    uint32_t cell = key ? cell_number(*key) : CELL_COUNT;
    bool is_in_heap = !key || (key->tag && !is_variable(flow->computed, key->x));
    Interval unnumbered = ANY_INTERVAL, *held = is_in_heap          ? &flow->heap
                                                : cell < CELL_COUNT ? &flow->variables[cell]
                                                                    : &unnumbered;
    if (cell < CELL_COUNT && block->repeats)
        flow->uses[cell] += 1 + (block->loop == NONE ? 0 : flow->loops.items[block->loop].depth);
    if (value)
        join(search, held, value->values);
    else
        put(search, (Guess){search->has_bounds ? *held : ANY_INTERVAL, false});
}

static uint32_t use_heap(Search *search, const Block *block, Guess address, const Guess *value) {
    Flow *flow = search->flow;
    Key key = heap_key(address.values.least);
    if (address.is_constant) search->constants = hull(search->constants, address.values);
    if (!address.is_constant && !search->is_computed_fixed) join(search, &flow->computed, address.values);
    use_cell(search, block, address.is_constant ? &key : NULL, value);
    bool is_direct = flow->flat_cells || (address.is_constant && is_near_cell(key.x));
    return (is_direct             ? 1
            : address.is_constant ? 16
                                  : 24) +
           (!value && is_any(search->stack.from_top->values) ? 3 : 0);
}

static uint32_t compute(Search *search, Opcode opcode, Guess a, Guess b) {
    Guess result = {NOTHING, false};
    /* A sum to a modulus would otherwise creep up to it, pass by pass. */
    if (kind_of(opcode) == KIND_REMAINDER && !is_nothing(a.values)) a.values.most = ANY_INTERVAL.most;
    bool is_proved = is_nothing(a.values) || is_nothing(b.values) ||
                     range_of_result(opcode, a.values, b.values, &result.values);
    put(search, result);
    if (kind_of(opcode) == KIND_RING || kind_of(opcode) == KIND_COMPARISON) return is_proved ? 1 : 4;
    return !b.is_constant ? 48 : a.values.least < 0 ? 12 : 1;
}

/* Returns the instruction's weight. */
static uint32_t simulate(Search *search, const Block *block, const Instruction *instruction) {
    Opcode opcode = instruction->opcode;
    const OpcodeInfo *info = &opcode_info[opcode];
    Guess b = info->needs > 0 ? take(search) : UNKNOWN, a = info->needs > 1 ? take(search) : UNKNOWN;
    Key key = register_key(instruction->a);
    switch (opcode) {
    case OP_PUSH:
        put(search,
            is_small(instruction->value) ? (Guess){{instruction->value, instruction->value}, true} : UNKNOWN);
        return 0;
    case OP_DUP: put(search, b), put(search, b); return 0;
    case OP_SWAP: put(search, b), put(search, a); return 0;
    case OP_COPY:
        put(search,
            instruction->count < MOST_SIMULATED ? search->stack.from_top[instruction->count] : UNKNOWN);
        return 1;
    case OP_DROP:
    case OP_CASE:
    case OP_NEED: return 0;
    case OP_GET:
    case OP_SET: use_cell(search, block, &key, opcode == OP_SET ? &b : NULL); return 2;
    case OP_LOAD: return use_heap(search, block, b, NULL);
    case OP_STORE: return use_heap(search, block, a, &b);
    /* Programs that keep the -1 of the input's end are rare. */
    case OP_READ_CHAR:
    case OP_READ_BYTE: put(search, (Guess){{0, small(LAST_CODE_POINT)}, false}); return 8;
    default: break;
    }
    if (info->class == CLASS_PURE && info->needs == 2) return compute(search, opcode, a, b);
    if (info->class == CLASS_STACK || info->needs > 2 || info->leaves == VARIES)
        search->stack = filled_with(UNKNOWN);
    else if (info->leaves)
        put(search, UNKNOWN);
    return info->kind == KIND_BOX_CELL || info->kind == KIND_BOTTOM || info->class == CLASS_SERVICE ? 32 : 8;
}

/* A procedure and a loop are entered with no constants. */
static void arrive(Search *search, uint32_t index, Stack stack) {
    Block *block = &search->flow->blocks.items[index];
    block->has_address = false;
    for (int i = 0; i < MOST_SIMULATED; i++) {
        Guess *known = &search->at_start[index].from_top[i], guess = stack.from_top[i];
        bool was_constant = known->is_constant;
        if (is_nothing(known->values)) known->is_constant = !block->is_header && block->procedure == NONE;
        join(search, &known->values, guess.values);
        known->is_constant &=
            (guess.is_constant || is_nothing(guess.values)) && known->values.least == known->values.most;
        search->changed |= known->is_constant != was_constant;
        block->has_address |= known->is_constant;
    }
}

static void make_pass(Search *search) {
    Flow *flow = search->flow;
    memset(flow->uses, 0, sizeof flow->uses);
    VECTOR_EACH(block, flow->blocks) {
        if (!block->is_reached) continue;
        search->stack = search->at_start[block - flow->blocks.items];
        block->weight = 8 + (block->jumps_by_table ? 16 : 4 * block->edge_count);
        for (uint32_t at = block->start; at < block->end; at++)
            block->weight += simulate(search, block, &flow->module->code.items[at]);
        /* It has a version for each choice of which values are doubles. */
        if (flow->has_reals) block->weight *= 3;
        EACH_EDGE(edge, flow, block) {
            bool is_return = callee_of(flow, block) && edge > flow->edges.items + block->first_edge;
            arrive(search, *edge,
                   is_return || uses_codebox(last_of(flow, block)->opcode) ? filled_with(UNKNOWN)
                                                                           : search->stack);
        }
    }
}

static void settle(Search *search, Interval computed) {
    Flow *flow = search->flow;
    flow->computed = computed;
    flow->heap = (Interval){0, 0};
    memset(flow->variables, 0, sizeof flow->variables);
    for (size_t i = 0; i < flow->blocks.count; i++)
        search->at_start[i] = filled_with((Guess){NOTHING, false});
    arrive(search, flow->block_at[flow->survey.start], filled_with(UNKNOWN));
    for (search->pass = 0, search->changed = true; search->changed && search->pass < MOST_PASSES;
         search->pass++) {
        search->changed = false;
        make_pass(search);
    }
    search->has_bounds &= !search->changed;
}

/* A compiler keeps its machine's registers in a few cells side by side, and its memory round them. Gives the
 * addresses other than those, if some few cells have most of the use in a large program. */
static Interval guess_memory(const Flow *flow) {
    enum { SHARE = 12, WIDEST = 32 };
    uint64_t weight = 0, all = 0, taken = 0;
    VECTOR_EACH(block, flow->blocks) weight += block->repeats ? block->weight : 0;
    for (uint32_t cell = 0; cell < FIRST_REGISTER_CELL; cell++) all += flow->uses[cell];
    Interval registers = NOTHING;
    for (uint32_t cell = 0; cell < FIRST_REGISTER_CELL; cell++) {
        if (flow->uses[cell] <= all / SHARE) continue;
        registers = hull(registers, (Interval){key_of_cell(cell).x, key_of_cell(cell).x});
        taken += flow->uses[cell];
    }
    bool is_likely =
        weight > 4 * flow->cuts.loop && taken > all / 2 && registers.most - registers.least < small(WIDEST);
    return is_likely ? (Interval){registers.most + small(1), registers.least - small(1)} : ANY_INTERVAL;
}

/* Opening and closing a stack changes registers, and a double has no bounds. */
static bool has_plain_cells(const Flow *flow) {
    VECTOR_EACH(instruction, flow->module->code) {
        Opcode opcode = instruction->opcode;
        if (opcode == OP_OPEN_STACK || opcode == OP_CLOSE_STACK || opcode == OP_DIVIDE_EXACT) return false;
    }
    return !flow->has_reals && !flow->module->box;
}

void flow_find_bounds(Flow *flow) {
    Search search = {flow, .at_start = memory_allocate(flow->blocks.count, sizeof(Stack)),
                     .constants = NOTHING, .has_bounds = has_plain_cells(flow)};
    settle(&search, NOTHING);
    Interval used = hull(flow->computed, search.constants);
    if (is_any(flow->computed) && !is_any(guess_memory(flow))) {
        search.is_computed_fixed = true;
        settle(&search, guess_memory(flow));
    }
    if (!is_nothing(used) && used.least >= -HEAP_OFFSET && used.most < small(MOST_FLAT)) {
        flow->flat_cells = index_of(used.most, HEAP_OFFSET) + 1;
        search.is_computed_fixed = true;
        make_pass(&search);
    }
    if (!search.has_bounds) flow->heap = ANY_INTERVAL;
    for (uint32_t cell = 0, count = 0; cell < CELL_COUNT; cell++) {
        bool is_own = cell >= FIRST_REGISTER_CELL || is_variable(flow->computed, key_of_cell(cell).x);
        if (!is_own || !search.has_bounds) flow->uses[cell] = 0;
        if (!flow->uses[cell] || is_any(flow->variables[cell]) || ++count > MOST_BOUNDED)
            flow->variables[cell] = ANY_INTERVAL;
    }
    memory_free(search.at_start);
}
