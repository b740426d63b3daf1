/* Turns a trace into threaded code: its entry guard, its effects and guards, an exit for each snapshot, and
 * its ending. */
#include "vm/fast/emitter.h"

/* The most that one node, or one slot at the end, can need, with the moves that it causes. */
enum { WORDS_PER_NODE = 16 };

static const Place nowhere = {.where = IN_NOTHING};
static const Operands none = {0};

static const void *bare_handler(const Emitter *emitter, Action action) {
    return handlers_find(&emitter->trace->handlers, BARE_SHAPE(action), 0);
}

/* Returns where to enter the trace. */
static Word *emit_entry(Emitter *emitter) {
    const Trace *trace = emitter->trace;
    Range range = trace->required;
    Word at = {.pc = trace->parent ? SIDE_TRACE : trace->tree->root};
    if (trace->parent) ((Word *)operation_take_words(emitter, 1))->stub = &trace->parent->stub;
    *(Word *)operation_take_words(emitter, 1) = at;
    if (trace->parent && range.least == trace->inherited.least && range.most == trace->inherited.most)
        return emitter->next;

    EntryGuard *guard = operation_take_words(emitter, WORDS_IN(EntryGuard));
    *guard = (EntryGuard){{bare_handler(emitter, DO_enter)},
                          range.least * (int64_t)sizeof(Value),
                          (uint64_t)(range.most - range.least) * sizeof(Value),
                          allocate(emitter, sizeof(EntryInfo)),
                          {.pc = trace->parent ? NONE : at.pc}};
    guard->info->tree = trace->tree;
    Exit *exit = make_exit(emitter, trace->first, &guard->info->otherwise);
    exit->range = trace->inherited;
    exit->lineage.version = trace->lineage.version + 1;
    return &guard->enter;
}

static Where float_source(const Emitter *emitter, uint32_t index) {
    return index == emitter->float_accumulator ? IN_ACCUMULATOR : IN_CELL;
}

static void float_word(Emitter *emitter, Where where, uint32_t index) {
    if (where == IN_CELL)
        ((Word *)operation_take_words(emitter, 1))->float_cell = &emitter->trace->vm->floats[index];
}

static void emit_float(Emitter *emitter, Instruction instruction) {
    static const Action actions[] = {[OP_FLOAT_SET] = DO_float_move,     [OP_FLOAT_MOVE] = DO_float_move,
                                     [OP_FLOAT_ADD] = DO_float_add,      [OP_FLOAT_SUB] = DO_float_subtract,
                                     [OP_FLOAT_MUL] = DO_float_multiply, [OP_FLOAT_DIV] = DO_float_divide,
                                     [OP_FLOAT_MOD] = DO_float_modulo};
    Opcode opcode = instruction.opcode;
    bool commutes = opcode == OP_FLOAT_ADD || opcode == OP_FLOAT_MUL;
    if (commutes && instruction.c == emitter->float_accumulator) SWAP(instruction.b, instruction.c);
    Where a = opcode == OP_FLOAT_SET ? IN_IMMEDIATE : float_source(emitter, instruction.b);
    Where b = kind_of(opcode) == KIND_FLOAT_COPY ? IN_NOTHING
              : a == IN_CELL                     ? float_source(emitter, instruction.c)
                                                 : IN_CELL;
    operation_begin_shape(emitter, SHAPE(actions[opcode], a, b, IN_CELL));
    if (a == IN_IMMEDIATE) ((Word *)operation_take_words(emitter, 1))->real = instruction.real;
    float_word(emitter, a, instruction.b);
    float_word(emitter, b, instruction.c);
    float_word(emitter, IN_CELL, instruction.a);
    emitter->float_accumulator = instruction.a;
}

/* Branches when the guard holds if `staying`, and otherwise when it fails. The caller fills in where to. */
static Jump *emit_branch(Emitter *emitter, const Node *guard, bool staying) {
    unsigned mask = staying ? guard->mask : guard->mask ^ IF_ANY;
    if (guard->kind == NODE_GUARD)
        return &OPERATION(Jump, emitter, DO_if_less - 1 + mask, (Operands){guard->a, guard->b, 0}, nowhere);
    Where where = float_source(emitter, (uint32_t)guard->number);
    Action action = mask == IF_EQUAL ? DO_if_float_zero : DO_if_float_not_zero;
    operation_begin_shape(emitter, SHAPE(action, where, IN_NOTHING, IN_NOTHING));
    float_word(emitter, where, (uint32_t)guard->number);
    return operation_take_words(emitter, WORDS_IN(Jump));
}

static Jump *emit_box_put(Emitter *emitter, const Node *node) {
    const Row *row = constant_row(emitter, node->b);
    if (!row) return &OPERATION(Jump, emitter, DO_box_put, (Operands){node->a, node->b, node->c}, nowhere);
    RowPut *put = &OPERATION(RowPut, emitter, DO_row_put, (Operands){node->a, node->c, 0}, nowhere);
    put->in = (InRow){row, node_of(emitter, node->b)->value};
    return &put->if_stale;
}

static void emit_switch(Emitter *emitter, const Node *node) {
    Cases *cases = allocate(emitter, sizeof *cases);
    cases->table = allocate(emitter, sizeof(Case));
    OPERATION(Selection, emitter, DO_select, (Operands){.a = node->a}, nowhere) =
        (Selection){node->number, cases};
    make_exit(emitter, node->snapshot, &cases->otherwise)->cases = cases;
}

static void emit_fork(Emitter *emitter, const Node *node) {
    Fork *fork = &OPERATION(Fork, emitter, DO_fork, (Operands){.a = node->a}, nowhere);
    for (int way = 0; way < node->number; way++)
        make_exit(emitter, (uint16_t)(node->snapshot + way), &fork->ways[way])->lineage.is_random = true;
}

static void emit_effect(Emitter *emitter, const Node *node) {
    Operands first = {.a = node->a};
    BottomPut *put;
    switch (node->kind) {
    case NODE_SET_CELL:
        places_vacate(emitter, node->place);
        operation_move(emitter, node->a, node->place);
        places_note_cell(emitter, node->a, node->place);
        break;
    case NODE_STORE:
        OPERATION(Address, emitter, node->feedback == SAW_FAR_CELL ? DO_far_store : DO_store,
                  (Operands){node->a, node->b, 0}, nowhere) = (Address){node->number + HEAP_OFFSET};
        break;
    case NODE_BOX_PUT: make_exit(emitter, node->snapshot, emit_box_put(emitter, node)); break;
    case NODE_PUT_BOTTOM:
        put = &OPERATION(BottomPut, emitter, DO_put_bottom, first, nowhere);
        put->index = node->number;
        make_exit(emitter, node->snapshot, &put->if_no_room);
        break;
    case NODE_WRITE_CHAR:
        OPERATION(Service, emitter, DO_write_char, first, nowhere) =
            (Service){node->pc, node->opcode, node->number};
        break;
    case NODE_WRITE_NUMBER:
        OPERATION(Service, emitter, DO_write_number, first, nowhere) = (Service){.pc = node->pc};
        break;
    case NODE_OPEN: OPERATION(Index, emitter, DO_open_stack, none, nowhere) = (Index){node->number}; break;
    case NODE_CLOSE: operation_write(emitter, DO_close_stack, none, nowhere, 0); break;
    case NODE_FLOAT: emit_float(emitter, node->instruction); break;
    case NODE_SIZE_GUARD:
        make_exit(emitter, node->snapshot, &OPERATION(Jump, emitter, DO_if_huge, first, nowhere));
        break;
    case NODE_FORK: emit_fork(emitter, node); break;
    case NODE_SWITCH: emit_switch(emitter, node); break;
    default: make_exit(emitter, node->snapshot, emit_branch(emitter, node, false));
    }
}

static void emit_node(Emitter *emitter) {
    const Node *node = node_of(emitter, emitter->current);
    if (node->kind == NODE_CELL) places_note_cell(emitter, emitter->current, node->place);
    if (!makes_code(node)) return;
    if (clobbered_by(node)) places_vacate(emitter, (Place){.region = clobbered_by(node)});
    if (makes_value(node))
        emit_value(emitter, emitter->current);
    else
        emit_effect(emitter, node);
    if (node_can_fail(emitter->trace, node)) {
        Exit *exit =
            node->snapshot ? make_exit(emitter, node->snapshot, allocate(emitter, sizeof(Jump))) : NULL;
        VECTOR_PUSH(emitter->cache->origins,
                    (Origin){emitter->last, (uint32_t)(emitter->next - emitter->last), node->pc, exit,
                             node->kind == NODE_COMPUTE || node->kind == NODE_MODULAR ? node->calls : NULL});
    }
    if (node->kind != NODE_FLOAT && node->kind != NODE_FLOAT_GUARD) emitter->float_accumulator = NONE;
}

/* The root that this trace ends at, if it exists. `entry` is this one's own. */
static EntryGuard *link_target(const Emitter *emitter, Word *entry) {
    const Trace *trace = emitter->trace;
    uint32_t pc = trace->snapshots[trace->last].pc;
    return !trace->parent && pc == trace->tree->root ? (EntryGuard *)entry : emitter->cache->roots[pc];
}

/* That root's first operation, if there is nothing to adjust or to check on the way to it. */
static Word *direct_target(const Emitter *emitter, Word *entry) {
    const Trace *trace = emitter->trace;
    const Snapshot *last = &trace->snapshots[trace->last];
    EntryGuard *guard = link_target(emitter, entry);
    if (trace->ending != END_LINK || !guard || last->height != 0 || last->call_count) return NULL;
    Range range = range_at(trace->required, last->bottom);
    int64_t least = guard->least / (int64_t)sizeof(Value),
            most = least + (int64_t)(guard->span / sizeof(Value));
    return range.least >= least && (range.most <= most || most > UNBOUNDED / 2) ? guard->body : NULL;
}

/* The guard that is the last thing that the trace does, so that it can be the jump back as well. Or 0. */
static Ref closing_guard(const Trace *trace) {
    Ref ref = trace->count - 1;
    while (ref && !makes_code(&trace->nodes[ref])) ref--;
    return trace->nodes[ref].kind == NODE_GUARD || trace->nodes[ref].kind == NODE_FLOAT_GUARD ? ref : 0;
}

static bool is_settled(const Trace *trace) {
    const Snapshot *last = &trace->snapshots[trace->last];
    for (int slot = last->low; slot < last->height; slot++) {
        Place place = trace->nodes[last->refs[slot - last->low]].place;
        if (place.where != IN_SLOT || place.slot != slot) return false;
    }
    return true;
}

static Jump *emit_jump(Emitter *emitter) {
    return &OPERATION(Jump, emitter, DO_jump, none, nowhere);
}

/* An entry guard that no link can pass, and that then looks for the root at `pc`. */
static EntryGuard *make_placeholder(const Emitter *emitter, uint32_t pc) {
    Word *words = allocate(emitter, sizeof(Word) + sizeof(EntryGuard));
    EntryGuard *guard = (EntryGuard *)(words + 1);
    *guard = (EntryGuard){{emitter->cache->relink_handler}, UNBOUNDED, .at.pc = pc};
    *words = guard->at;
    return guard;
}

static Returns returns_from(const Snapshot *last, int first) {
    Returns returns = {.count = MIN(last->call_count - first, RETURNS_AT_ONCE)};
    memcpy(returns.addresses, &last->calls[first], (size_t)returns.count * sizeof *last->calls);
    return returns;
}

static void emit_ending(Emitter *emitter, Word *entry) {
    static const Action actions[] = {
        [END_RETURN] = DO_pop_return, [END_TABLE] = DO_table, [END_STEP] = DO_step};
    const Trace *trace = emitter->trace;
    const Snapshot *last = &trace->snapshots[trace->last];
    int pushed = 0, shift = last->height * (int)sizeof(Value);
    for (; last->call_count - pushed > (trace->ending == END_LINK ? RETURNS_AT_ONCE : 0);
         pushed += RETURNS_AT_ONCE)
        OPERATION(Returns, emitter, DO_push_returns, none, nowhere) = returns_from(last, pushed);
    if (trace->ending != END_LINK) {
        OPERATION(Ending, emitter, actions[trace->ending], none, nowhere) =
            (Ending){(int16_t)shift, (int16_t)(trace_work(trace) + 1), last->pc};
        return;
    }
    Link link = {link_target(emitter, entry), shift, (int32_t)trace_work(trace)};
    if (!link.guard) link.guard = make_placeholder(emitter, last->pc);
    if (pushed < last->call_count)
        OPERATION(Call, emitter, DO_call, none, nowhere) = (Call){returns_from(last, pushed), link};
    else
        OPERATION(Link, emitter, DO_link, none, nowhere) = link;
}

static void emit_body(Emitter *emitter, Word *entry) {
    Trace *trace = emitter->trace;
    Word *direct = direct_target(emitter, entry);
    Ref closing = direct ? closing_guard(trace) : 0;
    for (emitter->current = 1; emitter->current < trace->count; emitter->current++) {
        if (emitter->current == closing && is_settled(trace)) {
            *emit_branch(emitter, &trace->nodes[closing], true) = (Jump){direct, trace_work(trace)};
            make_exit(emitter, trace->nodes[closing].snapshot, emit_jump(emitter));
            return;
        }
        emit_node(emitter);
    }
    if (trace->ending == END_FORK) return;
    places_settle(emitter);
    if (direct)
        *emit_jump(emitter) = (Jump){direct, trace_work(trace)};
    else
        emit_ending(emitter, entry);
}

Jump trace_emit(Trace *trace) {
    Cache *cache = &trace->vm->cache;
    size_t items = trace->count + (size_t)(trace->height - trace->low) + MOST_INLINED;
    cache_reserve(cache, &cache->code, items * WORDS_PER_NODE * sizeof(Word));
    cache->highest_slot = MAX(cache->highest_slot, trace->height);

    /* Not an initialiser, which would clear the long lists too. */
    Emitter emitter;
    memset(&emitter, 0, offsetof(Emitter, temporary_owners));
    emitter.trace = trace;
    emitter.cache = cache;
    emitter.next = (Word *)cache->code.next;
    emitter.float_accumulator = NONE;
    places_begin(&emitter);
    Word *entry = emit_entry(&emitter);
    emit_body(&emitter, entry);
    operation_finish(&emitter);

    if (emitter.last == entry && emitter.last_shape == BARE_SHAPE(DO_jump)) return *(Jump *)(entry + 1);
    trace->tree->bytes += (size_t)((char *)emitter.next - cache->code.next);
    cache->code.next = (char *)emitter.next;
    return (Jump){entry, 0};
}
