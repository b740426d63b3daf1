/* Turns each node into an operation, and each snapshot into an exit. The extra words that follow an
 * action's operands are those that its function in handlers.h reads, in the same order. */
#include "vm/fast/emitter.h"
#include "vm/fast/loop.h"

/* The most that one node, or one slot at the end, can need, with the moves that it causes. */
enum { WORDS_PER_NODE = 14 };

static const Place nowhere = {.where = IN_NOTHING};

static void number(Emitter *emitter, int64_t extra) {
    operation_word(emitter, (Word){.number = extra});
}

static void begin_bare(Emitter *emitter, Action action) {
    operation_begin(emitter, action, 0, 0, nowhere);
}

static Range range_at(Range first, Bottom bottom) {
    if (bottom.opened) return (Range){-bottom.floor, -bottom.floor};
    return (Range){first.least - bottom.shift, first.most - bottom.shift};
}

static Exit *new_exit(Emitter *emitter, ExitKind kind, uint32_t pc, size_t places) {
    const Trace *trace = emitter->trace;
    Exit *exit = cache_allocate(emitter->cache, sizeof *exit + places * sizeof(Place));
    loop_make_stub(exit->stub);
    exit->kind = kind;
    exit->pc = pc;
    exit->tree = trace->tree;
    exit->generation =
        (uint8_t)MIN((trace->parent ? trace->parent->generation : 0) + (kind == EXIT_BRANCH), UINT8_MAX);
    exit->patch = emitter->next;
    operation_word(emitter, (Word){.target = exit->stub});
    return exit;
}

/* Writes the word that leads to the snapshot's exit. */
static Exit *emit_exit(Emitter *emitter, uint16_t index) {
    const Trace *trace = emitter->trace;
    const Snapshot *snapshot = &trace->snapshots[index];
    size_t size = (size_t)(snapshot->height - snapshot->low);
    Exit *exit = new_exit(emitter, snapshot->kind, snapshot->pc, size);
    exit->low = snapshot->low;
    exit->height = snapshot->height;
    exit->key_depth = (uint8_t)snapshot->key_depth;
    exit->range = range_at(trace->required, snapshot->bottom);
    for (size_t i = 0; i < size; i++) {
        const Node *node = &trace->nodes[snapshot->refs[i]];
        exit->places[i] = node->place;
        exit->places[i].integer = node->integer;
    }
    exit->call_count = (uint8_t)snapshot->call_count;
    exit->calls = cache_allocate(emitter->cache, exit->call_count * sizeof(uint32_t));
    memcpy(exit->calls, snapshot->calls, exit->call_count * sizeof(uint32_t));
    return exit;
}

static void emit_enter(Emitter *emitter) {
    const Trace *trace = emitter->trace;
    Range range = trace->required;
    if (trace->parent && range.least == trace->inherited.least && range.most == trace->inherited.most) return;
    begin_bare(emitter, DO_enter);
    number(emitter, range.least * (int64_t)sizeof(Value));
    number(emitter, (range.most - range.least) * (int64_t)sizeof(Value));
    Exit *exit = emit_exit(emitter, trace->first);
    exit->range = trace->inherited;
    exit->version = (uint8_t)MIN(trace->parent ? trace->parent->version + 1 : 1, UINT8_MAX);
}

/* Division by a constant. For n below 2^62, n / d is the high part of n * ceil(2^(62 + bits) / d). */
static bool begin_constant_division(Emitter *emitter, const Node *node, bool remainder, Place result) {
    Value divisor = emitter->trace->nodes[node->b].value;
    if (!is_small_constant(emitter->trace, node->b) || divisor <= 0) return false;
    uint64_t d = (uint64_t)small_integer(divisor), low_bits = (uint64_t)divisor - 1;
    bool exact = node->opcode == OP_DIVIDE || node->opcode == OP_DIVIDE_EXACT;
    if ((d & (d - 1)) == 0) {
        bool truncates = node->opcode == OP_DIV_TRUNC || node->opcode == OP_MOD_TRUNC;
        operation_begin(emitter, remainder ? DO_mask : DO_shift, node->a, 0, result);
        number(emitter, exact ? (int64_t)low_bits : truncates ? INT64_MIN | 1 : 1);
        number(emitter, remainder ? (int64_t)low_bits - 1 : __builtin_ctzll(d) + 1);
    } else if (exact) {
        return false;
    } else {
        int bits = 64 - __builtin_clzll(d);
        operation_begin(emitter, remainder ? DO_magic_remainder : DO_magic_quotient, node->a, 0, result);
        operation_word(emitter, (Word){.bits = (uint64_t)(((unsigned __int128)1 << (62 + bits)) / d) + 1});
        number(emitter, bits - 1);
    }
    number(emitter, divisor);
    number(emitter, node->opcode);
    return true;
}

static void begin_computation(Emitter *emitter, const Node *node, Place result) {
    Action action = DO_compute;
    switch (node->opcode) {
    case OP_ADD: operation_begin(emitter, DO_add, node->a, node->b, result); return;
    case OP_SUB: operation_begin(emitter, DO_subtract, node->a, node->b, result); return;
    case OP_MUL: operation_begin(emitter, DO_multiply, node->a, node->b, result); return;
    case OP_EQUAL ... OP_GREATER:
        operation_begin(emitter, DO_compare, node->a, node->b, result);
        number(emitter, mask_of(node->opcode));
        return;
    case OP_DIV_TRUNC ... OP_DIV_EUCLID: action = DO_quotient; break;
    case OP_MOD_TRUNC ... OP_MOD_EUCLID: action = DO_remainder; break;
    case OP_DIVIDE ... OP_DIVIDE_EXACT: action = DO_divide; break;
    case OP_ABS ... OP_ROUND: action = DO_whole; break;
    default: break;
    }
    bool divides = action == DO_quotient || action == DO_remainder || action == DO_divide;
    if (divides && begin_constant_division(emitter, node, action == DO_remainder, result)) return;
    operation_begin(emitter, action, node->a, node->b, result);
    if (action == DO_whole) number(emitter, node->opcode == OP_ABS ? INT64_MIN | 1 : 1);
    number(emitter, node->opcode);
}

/* A row's record never moves, so a constant row needs no lookup. */
static Row *constant_row(const Emitter *emitter, Ref y) {
    if (!is_constant(emitter->trace, y)) return NULL;
    Row *row = codebox_row(emitter->trace->vm->box, emitter->trace->nodes[y].value);
    return row == &codebox_empty_row ? NULL : row;
}

static void row_words(Emitter *emitter, Ref y) {
    operation_word(emitter, (Word){.row = constant_row(emitter, y)});
    number(emitter, emitter->trace->nodes[y].value);
}

static void emit_producer(Emitter *emitter, Ref ref) {
    Node *node = &emitter->trace->nodes[ref];
    Place result = places_choose(emitter, ref);
    bool reads_character = node->opcode == OP_READ_CHAR || node->opcode == OP_READ_BYTE;
    switch (node->kind) {
    case NODE_COMPUTE: begin_computation(emitter, node, result); break;
    case NODE_DEPTH:
        operation_begin(emitter, DO_depth, 0, 0, result);
        number(emitter, small(node->bias));
        break;
    case NODE_LOAD:
        operation_begin(emitter, DO_load, node->a, 0, result);
        number(emitter, node->number + HEAP_OFFSET);
        break;
    case NODE_BOX_GET:
        if (constant_row(emitter, node->b)) {
            operation_begin(emitter, DO_row_get, node->a, 0, result);
            row_words(emitter, node->b);
        } else {
            operation_begin(emitter, DO_box_get, node->a, node->b, result);
        }
        break;
    case NODE_PEEK:
        operation_begin(emitter, DO_peek, 0, 0, result);
        number(emitter, node->number * (int64_t)sizeof(Value));
        break;
    case NODE_TAKE_BOTTOM:
        operation_begin(emitter, DO_take_bottom, 0, 0, result);
        number(emitter, node->number);
        break;
    default:
        operation_begin(emitter, reads_character ? DO_read_char : DO_serve, node->a, 0, result);
        number(emitter, node->pc);
        if (reads_character) number(emitter, node->opcode == OP_READ_CHAR ? 0x80 : 0);
    }
    operation_end(emitter, result);
    node->place = result;
    emitter->accumulator = ref;
}

static Where float_source(const Emitter *emitter, uint32_t index) {
    return index == emitter->float_accumulator ? IN_ACCUMULATOR : IN_CELL;
}

static void float_word(Emitter *emitter, Where where, uint32_t index) {
    if (where == IN_CELL) operation_word(emitter, (Word){.float_cell = &emitter->trace->vm->floats[index]});
}

static void emit_float(Emitter *emitter, Instruction instruction) {
    Opcode opcode = instruction.opcode;
    bool commutes = opcode == OP_FLOAT_ADD || opcode == OP_FLOAT_MUL;
    if (commutes && instruction.c == emitter->float_accumulator) SWAP(instruction.b, instruction.c);
    Where a = opcode == OP_FLOAT_SET ? IN_IMMEDIATE : float_source(emitter, instruction.b);
    Where b = opcode < OP_FLOAT_ADD ? IN_NOTHING
              : a == IN_CELL        ? float_source(emitter, instruction.c)
                                    : IN_CELL;
    Action action = opcode < OP_FLOAT_ADD ? DO_float_move : DO_float_add + (opcode - OP_FLOAT_ADD);
    operation_begin_shape(emitter, SHAPE(action, a, b, IN_CELL));
    if (a == IN_IMMEDIATE) operation_word(emitter, (Word){.real = instruction.real});
    float_word(emitter, a, instruction.b);
    float_word(emitter, b, instruction.c);
    float_word(emitter, IN_CELL, instruction.a);
    emitter->float_accumulator = instruction.a;
}

/* Branches when the guard holds if `staying`, and otherwise when it fails. The caller adds the target. */
static void begin_branch(Emitter *emitter, const Node *guard, bool staying) {
    unsigned mask = staying ? guard->mask : guard->mask ^ IF_ANY;
    if (guard->kind == NODE_GUARD) {
        operation_begin(emitter, DO_if_less - 1 + mask, guard->a, guard->b, nowhere);
        return;
    }
    Where where = float_source(emitter, (uint32_t)guard->number);
    Action action = mask == IF_EQUAL ? DO_if_float_zero : DO_if_float_not_zero;
    operation_begin_shape(emitter, SHAPE(action, where, IN_NOTHING, IN_NOTHING));
    float_word(emitter, where, (uint32_t)guard->number);
}

static void emit_effect(Emitter *emitter, const Node *node) {
    if (clobbered_by(node)) places_vacate(emitter, (Place){IN_CELL, clobbered_by(node), .cell = NULL});
    switch (node->kind) {
    case NODE_SET_CELL:
        places_vacate(emitter, node->place);
        operation_move(emitter, node->a, node->place);
        places_note_cell(emitter, node->a, node->place);
        break;
    case NODE_STORE:
        operation_begin(emitter, DO_store, node->a, node->b, nowhere);
        number(emitter, node->number + HEAP_OFFSET);
        break;
    case NODE_BOX_PUT:
        if (constant_row(emitter, node->b)) {
            operation_begin(emitter, DO_row_put, node->a, node->c, nowhere);
            row_words(emitter, node->b);
        } else {
            operation_begin_three(emitter, DO_box_put, node->a, node->b, node->c);
        }
        break;
    case NODE_PUT_BOTTOM:
        operation_begin(emitter, DO_put_bottom, node->a, 0, nowhere);
        number(emitter, node->number);
        break;
    case NODE_WRITE_CHAR:
        operation_begin(emitter, DO_write_char, node->a, 0, nowhere);
        number(emitter, node->opcode);
        number(emitter, node->pc);
        number(emitter, node->number);
        break;
    case NODE_OPEN:
        begin_bare(emitter, DO_open_stack);
        number(emitter, node->number);
        break;
    case NODE_CLOSE: begin_bare(emitter, DO_close_stack); break;
    case NODE_FLOAT: emit_float(emitter, node->instruction); break;
    case NODE_SWITCH:
        operation_begin(emitter, DO_select, node->a, 0, nowhere);
        number(emitter, node->number);
        break;
    default: begin_branch(emitter, node, false);
    }
    if (!node->snapshot) return;
    Exit *exit = emit_exit(emitter, node->snapshot);
    if (node->kind == NODE_SWITCH) exit->cases = cache_allocate(emitter->cache, sizeof(Case));
}

static void emit_node(Emitter *emitter, Ref ref) {
    const Node *node = &emitter->trace->nodes[ref];
    if (node->kind == NODE_CELL) places_note_cell(emitter, ref, node->place);
    if (node->kind <= NODE_CELL) return;
    if (node->kind > NODE_SERVE)
        emit_effect(emitter, node);
    else
        emit_producer(emitter, ref);
    if (node->kind == NODE_COMPUTE || node->kind == NODE_LOAD || node->kind == NODE_STORE)
        VECTOR_PUSH(emitter->cache->origins,
                    (Origin){emitter->last, (uint32_t)(emitter->next - emitter->last), node->pc});
    if (node->kind != NODE_FLOAT && node->kind != NODE_FLOAT_GUARD) emitter->float_accumulator = NONE;
}

/* The trace that this one ends at, if it exists. `start` is this one's own code. */
static Word *link_target(const Emitter *emitter, Word *start) {
    const Trace *trace = emitter->trace;
    uint32_t pc = trace->snapshots[trace->last].pc;
    return !trace->parent && pc == trace->tree->root ? start : emitter->cache->roots[pc];
}

/* That trace's first operation, if there is nothing to adjust or to check on the way to it. */
static Word *direct_target(const Emitter *emitter, Word *start) {
    const Trace *trace = emitter->trace;
    const Snapshot *last = &trace->snapshots[trace->last];
    Word *target = link_target(emitter, start);
    if (trace->ending != END_LINK || !target || last->height != 0) return NULL;
    Range range = range_at(trace->required, last->bottom);
    int64_t least = target[ENTER_LEAST].number / (int64_t)sizeof(Value);
    int64_t most = least + target[ENTER_SPAN].number / (int64_t)sizeof(Value);
    return range.least >= least && (range.most <= most || most > UNBOUNDED / 2) ? target + ENTER_WORDS : NULL;
}

/* Whether the guard is the last thing that the trace does, so that it can be the jump back as well. */
static bool is_closing_guard(const Emitter *emitter, Ref ref) {
    const Trace *trace = emitter->trace;
    const Snapshot *last = &trace->snapshots[trace->last];
    if ((trace->nodes[ref].kind != NODE_GUARD && trace->nodes[ref].kind != NODE_FLOAT_GUARD) ||
        last->call_count)
        return false;
    for (Ref later = ref + 1; later < trace->count; later++)
        if (trace->nodes[later].kind > NODE_CELL) return false;
    for (int slot = last->low; slot < last->height; slot++) {
        Place place = trace->nodes[last->refs[slot - last->low]].place;
        if (place.where != IN_SLOT || place.slot != slot) return false;
    }
    return true;
}

static void emit_closing_guard(Emitter *emitter, const Node *guard, Word *target) {
    begin_branch(emitter, guard, true);
    operation_word(emitter, (Word){.target = target});
    begin_bare(emitter, DO_jump);
    emit_exit(emitter, guard->snapshot);
}

static void emit_ending(Emitter *emitter, Word *start) {
    const Trace *trace = emitter->trace;
    const Snapshot *last = &trace->snapshots[trace->last];
    places_settle(emitter);
    for (int i = 0; i < last->call_count; i += RETURNS_AT_ONCE) {
        begin_bare(emitter, DO_push_return);
        number(emitter, MIN(last->call_count - i, RETURNS_AT_ONCE));
        memcpy(emitter->next, &last->calls[i], RETURNS_AT_ONCE * sizeof *last->calls);
        emitter->next += RETURN_WORDS;
    }
    Word *target = direct_target(emitter, start);
    if (target) {
        begin_bare(emitter, DO_jump);
        operation_word(emitter, (Word){.target = target});
        return;
    }
    begin_bare(emitter, trace->ending == END_LINK   ? DO_link
                        : trace->ending == END_STEP ? DO_step
                                                    : DO_pop_return);
    number(emitter, last->height * (int64_t)sizeof(Value));
    if (trace->ending != END_LINK)
        number(emitter, last->pc);
    else if (link_target(emitter, start))
        operation_word(emitter, (Word){.target = link_target(emitter, start)});
    else
        new_exit(emitter, EXIT_LINK, last->pc, 0);
}

static void emit_body(Emitter *emitter, Word *start) {
    Trace *trace = emitter->trace;
    Word *direct = direct_target(emitter, start);
    for (Ref ref = 1; ref < trace->count; ref++) {
        emitter->now = 2 * ref;
        if (direct && is_closing_guard(emitter, ref)) {
            emit_closing_guard(emitter, &trace->nodes[ref], direct);
            return;
        }
        emit_node(emitter, ref);
    }
    emit_ending(emitter, start);
}

Word *trace_emit(Trace *trace) {
    Cache *cache = &trace->vm->cache;
    size_t items = trace->count + (size_t)(trace->height - trace->low) + MOST_INLINED;
    cache_reserve(cache, &cache->code, items * WORDS_PER_NODE * sizeof(Word));
    cache->highest_slot = MAX(cache->highest_slot, trace->height);
    Word *start = (Word *)cache->code.next;

    /* Not an initialiser, which would clear the long list of holdings too. */
    Emitter emitter;
    memset(&emitter, 0, offsetof(Emitter, holdings));
    emitter.trace = trace;
    emitter.cache = cache;
    emitter.next = start;
    emitter.float_accumulator = NONE;
    places_begin(&emitter);
    emit_enter(&emitter);
    emit_body(&emitter, start);
    operation_finish(&emitter);

    if (emitter.last == start && emitter.last_shape == SHAPE(DO_jump, IN_NOTHING, IN_NOTHING, IN_NOTHING))
        return start[1].target;
    cache->code.next = (char *)emitter.next;
    return start;
}
