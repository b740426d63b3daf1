/* Records a trace. Each instruction is first simulated, with a look at the values that it is about to
 * meet, and then run for real. An instruction that cannot be simulated ends the trace with a plain step. */
#include "vm/fast/trace.h"
#include "vm/step.h"

enum {
    MARGIN = 2 * LONGEST_MOVE, /* Nodes and slots that one instruction may add. */
    /* Of a trace, for different depths of the stack. Beyond it, the next instruction is stepped. */
    LAST_VERSION = 12,
    ABORTS_TO_BLACKLIST = 2, /* An instruction that breaks off so many recordings is stepped from then on. */
    LIKELY_IN_ARRAY = 1 << 21, /* If the heap's array does not reach such an index yet, it soon may. */
};

static Value observed(const Trace *trace, int below) {
    return trace->vm->stack.top[-1 - below];
}

/* Makes the trace depend on the present value of a slot. Other values get traces of their own. */
static bool specialise(Trace *trace, int below) {
    Ref *ref = slot_at(trace, trace->height - 1 - below);
    Node *node = &trace->nodes[*ref];
    Value value = observed(trace, below);
    if (!is_small(value)) return false;
    if (!node->known) {
        uint16_t snapshot = take_snapshot(trace, EXIT_SWITCH, trace->vm->pc);
        trace->snapshots[snapshot].key_depth = below;
        node_add(trace, (Node){NODE_SWITCH, .a = *ref, .snapshot = snapshot, .number = value});
        node->known = true;
        node->value = value;
    }
    *ref = node_constant(trace, value);
    return true;
}

static bool record_computed_jump(Trace *trace, int keys) {
    for (int below = 0; below < keys; below++)
        if (!specialise(trace, below)) return false;
    trace->height -= keys;
    return true;
}

/* A random key has no likely value, and needs no check. This ends the trace, with an exit for each way. */
static bool record_fork(Trace *trace, const Instruction *table) {
    const Node *key = &trace->nodes[*slot_at(trace, trace->height - 1)], *most = &trace->nodes[key->a];
    if (key->kind != NODE_SERVE || key->opcode != OP_RANDOM || key->known || table->a > FORK_WAYS ||
        most->kind != NODE_CONSTANT || index_of(most->value, 0) >= table->a ||
        trace->height - trace->low > LONGEST_MOVE)
        return false;
    Node fork = {NODE_FORK, .a = simulate_pop(trace), .snapshot = trace->snapshot_count, .number = table->a};
    for (uint32_t way = 1; way <= table->a; way++) take_snapshot(trace, EXIT_BRANCH, table[way].a);
    node_add(trace, fork);
    trace->ending = END_FORK;
    return true;
}

static void record_branch(Trace *trace, const Instruction *instruction, unsigned mask) {
    bool taken = mask & outcome_of(number_sign(observed(trace, 0)));
    node_guard(trace, simulate_pop(trace), taken ? mask : mask ^ IF_ANY,
               taken ? trace->vm->pc + 1 : instruction->a);
}

static void record_float_branch(Trace *trace, const Instruction *instruction) {
    bool zero = trace->vm->floats[instruction->b] == 0,
         taken = zero == (instruction->opcode == OP_JUMP_IF_FLOAT_ZERO);
    uint16_t snapshot = take_snapshot(trace, EXIT_BRANCH, taken ? trace->vm->pc + 1 : instruction->a);
    node_add(trace, (Node){NODE_FLOAT_GUARD, .mask = zero ? IF_EQUAL : IF_ANY ^ IF_EQUAL,
                           .snapshot = snapshot, .number = instruction->b});
}

static Place register_place(const Trace *trace, uint32_t index) {
    return cell_place(REGION_REGISTERS, &trace->vm->registers[index]);
}

/* A heap cell at a constant address serves as a register. Any other is IN_NOTHING. */
static Place heap_place(const Trace *trace, Ref address) {
    Value value = trace->nodes[address].value;
    if (!is_constant(trace, address) || !is_integer(value)) return (Place){0};
    Value *cell = heap_settle(&trace->vm->heap, value);
    return is_small(value) ? (Place){IN_CELL, REGION_HEAP, .by_address = true, .value = value}
                           : cell_place(REGION_HEAP, cell);
}

/* Likewise a cell of the codebox, which must be plain to be written so. */
static Place box_place(const Trace *trace, Ref x, Ref y, bool writing) {
    Codebox *box = trace->vm->box;
    if (!is_constant(trace, x) || !is_constant(trace, y) || !trace->nodes[x].integer ||
        !trace->nodes[y].integer)
        return (Place){0};
    Cell cell = codebox_find(box, trace->nodes[x].value, trace->nodes[y].value);
    if (!cell.value || (writing && !(*cell.marks & MARK_PLAIN))) return (Place){0};
    if (writing) *cell.marks |= MARK_STORED;
    cache_watch_row(&trace->vm->cache, trace->tree, trace->nodes[y].value);
    Place place = cell_place(REGION_BOX, cell.value);
    place.integer = !(box->rules & RULE_CLASSIC);
    return place;
}

static Feedback observe_address(const Trace *trace, int below) {
    const Heap *heap = &trace->vm->heap;
    Value address = observed(trace, below);
    bool beyond = index_of(address, HEAP_OFFSET) >= MAX(heap->dense_size, LIKELY_IN_ARRAY);
    /* Cells that are scattered never find their page at hand. */
    bool scattered = heap->strays.count > heap->page_count || !heap_cell(heap, address);
    return beyond && scattered ? SAW_FAR_CELL : SAW_NOTHING;
}

static void record_read(Trace *trace, NodeKind kind) {
    Ref y = kind == NODE_BOX_GET ? simulate_pop(trace) : 0, x = simulate_pop(trace);
    Place place = kind == NODE_BOX_GET ? box_place(trace, x, y, false) : heap_place(trace, x);
    Ref value = place.where ? node_read_cell(trace, place) : node_read(trace, kind, x, y);
    if (!place.where) trace->load_work += (uint32_t)trace->vm->load_price;
    if (!place.where && trace->nodes[value].kind == NODE_LOAD && trace->nodes[value].a == x)
        trace->nodes[value].feedback = observe_address(trace, 0);
    simulate_push(trace, value);
}

static void record_store(Trace *trace) {
    Ref value = simulate_pop(trace), address = simulate_pop(trace);
    Place place = heap_place(trace, address);
    if (place.where)
        node_write_cell(trace, place, value);
    else
        node_add(trace, (Node){NODE_STORE, .feedback = observe_address(trace, 1), .a = address, .b = value});
}

static void record_box_put(Trace *trace) {
    Ref y = simulate_pop(trace), x = simulate_pop(trace), value = simulate_pop(trace);
    Place place = box_place(trace, x, y, true);
    if (!place.where) {
        node_add(trace, (Node){NODE_BOX_PUT, .a = x, .b = y, .c = value,
                               .snapshot = take_snapshot(trace, EXIT_STALE, trace->vm->pc + 1)});
        return;
    }
    Opcode rounding = trace->vm->box->rules & RULE_ROUND_VALUES ? OP_ROUND : OP_FLOOR;
    node_write_cell(trace, place, place.integer ? node_compute(trace, rounding, value, 0) : value);
}

static bool record_other(Trace *trace, const Instruction *instruction) {
    switch (instruction->opcode) {
    case OP_JUMP_IF_ZERO: record_branch(trace, instruction, IF_EQUAL); break;
    case OP_JUMP_IF_NOT_ZERO: record_branch(trace, instruction, IF_LESS | IF_GREATER); break;
    case OP_JUMP_IF_NEGATIVE: record_branch(trace, instruction, IF_LESS); break;
    case OP_JUMP_IF_FLOAT_ZERO:
    case OP_JUMP_IF_FLOAT_NOT_ZERO: record_float_branch(trace, instruction); break;
    case OP_JUMP_TABLE: return !record_fork(trace, instruction) && record_computed_jump(trace, 1);
    case OP_BOX_DISPATCH: return record_computed_jump(trace, 1);
    case OP_BOX_JUMP: return record_computed_jump(trace, 2);
    case OP_CALL:
        trace->calls[trace->call_count++] = trace->vm->pc + 1;
        trace->frame_ids[trace->call_count] = ++trace->vm->cache.last_frame_id;
        break;
    case OP_RETURN:
        if (!trace->call_count) return false;
        trace->call_count--;
        break;
    case OP_GET: simulate_push(trace, node_read_cell(trace, register_place(trace, instruction->a))); break;
    case OP_SET: node_write_cell(trace, register_place(trace, instruction->a), simulate_pop(trace)); break;
    case OP_LOAD: record_read(trace, NODE_LOAD); break;
    case OP_BOX_GET: record_read(trace, NODE_BOX_GET); break;
    case OP_STORE: record_store(trace); break;
    case OP_BOX_PUT: record_box_put(trace); break;
    case OP_NOP:
    case OP_JUMP:
    case OP_CASE:
    case OP_BOX_CONTINUE: break;
    default: return false;
    }
    return true;
}

static Feedback observe_operands(Opcode opcode, Value a, Value b) {
    Value product;
    if (is_packed_real(a) || is_packed_real(b)) return SAW_DOUBLE;
    if (!both_small(a, b)) return SAW_NOTHING;
    if (opcode == OP_DIVIDE && b && a % b) return SAW_DOUBLE;
    return opcode == OP_MUL && __builtin_mul_overflow(a, small_integer(b), &product) ? SAW_WIDE_PRODUCT
                                                                                     : SAW_NOTHING;
}

static Ref record_computation(Trace *trace, Opcode opcode, Ref a, Ref b) {
    Ref result = node_compute(trace, opcode, a, b);
    Node *node = &trace->nodes[result];
    if (!b || node->kind != NODE_COMPUTE || result != trace->count - 1 || result == a || result == b)
        return result;
    node->feedback = observe_operands(opcode, observed(trace, 1), observed(trace, 0));
    /* The slow path has the operands, so the snapshot need not keep them. */
    if (trace->vm->rewinds && !node->snapshot && node->opcode == opcode && node_can_fail(trace, node)) {
        node->snapshot = take_snapshot(trace, EXIT_FAILED, trace->vm->pc);
        trace->snapshots[node->snapshot].key_depth = node->a != a;
        trace->last_exit = result;
    } else if (trace->call_count && !node->snapshot && !node->calls && node->pc == trace->vm->pc &&
               node_can_fail(trace, node)) {
        size_t size = (size_t)trace->call_count * sizeof *trace->calls;
        node->calls =
            memcpy(cache_allocate(&trace->vm->cache, size + sizeof *trace->calls), trace->calls, size);
    }
    return result;
}

static bool record_instruction(Trace *trace, const Instruction *instruction) {
    const OpcodeInfo *info = &opcode_info[instruction->opcode];
    if (info->kind == KIND_STEPPED || !simulate_depth(trace, (uint64_t)info->needs) ||
        !sizes_admit(trace, instruction))
        return false;
    if (info->class == CLASS_STACK) return record_stack_instruction(trace, instruction);
    if (info->class == CLASS_FINAL || info->class == CLASS_OTHER) return record_other(trace, instruction);

    Ref b = info->needs > 1 ? simulate_pop(trace) : 0, a = info->needs ? simulate_pop(trace) : 0;
    if (info->class == CLASS_FLOAT) {
        node_float(trace, *instruction);
    } else if (info->class == CLASS_PURE) {
        simulate_push(trace, record_computation(trace, instruction->opcode, a, b));
    } else if (instruction->opcode == OP_WRITE_CHAR || instruction->opcode == OP_WRITE_BYTE) {
        node_add(trace, (Node){NODE_WRITE_CHAR, .a = a,
                               .number = instruction->opcode == OP_WRITE_CHAR ? NOT_ASCII : NOT_BYTE});
    } else if (instruction->opcode == OP_WRITE_NUMBER || instruction->opcode == OP_WRITE_DECIMAL) {
        node_add(trace, (Node){NODE_WRITE_NUMBER, .a = a});
    } else {
        bool may_wait = info->kind == KIND_READ || info->kind == KIND_READ_NUMBER;
        uint16_t retry = may_wait ? take_snapshot(trace, EXIT_RETRY, trace->vm->pc) : 0;
        Ref result = node_add(
            trace, (Node){NODE_SERVE, instruction->opcode, .integer = true, .a = a, .snapshot = retry});
        if (info->leaves) simulate_push(trace, result);
    }
    return true;
}

static Ref inherit(Trace *trace, Place place) {
    if (place.where == IN_IMMEDIATE) return node_constant(trace, place.value);
    for (Ref ref = 1; ref < trace->count; ref++)
        if (same_place(trace->nodes[ref].place, place)) return ref;
    return node_add(trace,
                    (Node){place.region ? NODE_CELL : NODE_FOUND, .integer = place.integer, .place = place});
}

static void begin(Trace *trace, Machine *vm, Exit *parent) {
    static const Exit nothing = {.kind = EXIT_RETRY, .range = {0, UNBOUNDED}};
    const Exit *from = parent ? parent : &nothing;
    trace->vm = vm;
    trace->parent = parent;
    trace->lineage = from->lineage;
    trace->tree = parent ? parent->tree : cache_allocate(&vm->cache, sizeof(Tree));
    if (!parent) *trace->tree = (Tree){.root = vm->pc, .promoted = vm->cache.states[vm->pc].promoted};
    trace->count = trace->snapshot_count = 1;
    trace->snapshot_ref_count = 0;
    trace->last_exit = 0;
    trace->load_work = 0;
    trace->work_before = machine_work(vm);
    sizes_begin(trace);
    memset(trace->by_cell, 0, sizeof trace->by_cell);
    for (Region region = 0; region < REGION_COUNT; region++)
        trace->clobberer[region] = trace->reader[region] = trace->setter[region] = 0;
    trace->opened_count = 0;
    trace->bottom = (Bottom){0};
    trace->required = trace->inherited = from->range;
    trace->first_depth = (int64_t)stack_depth(&vm->stack) - from->height;

    trace->height = trace->low = from->low;
    while (trace->height < from->height)
        simulate_push(trace, inherit(trace, from->places[trace->height - from->low]));
    trace->call_count = from->call_count;
    for (int i = 0; i < from->call_count; i++) trace->calls[i] = exit_calls(from)[i];
    for (int i = 0; i <= from->call_count; i++) trace->frame_ids[i] = ++vm->cache.last_frame_id;
    route_begin(trace);
    trace->first = take_snapshot(trace, EXIT_RETRY, vm->pc);
}

static bool is_out_of_room(const Trace *trace) {
    size_t refs_left = COUNT_OF(trace->snapshot_refs) - trace->snapshot_ref_count;
    return trace->count > MOST_NODES - MARGIN || trace->snapshot_count > MOST_SNAPSHOTS - FORK_WAYS - 2 ||
           refs_left < 3 * (size_t)(trace->height - trace->low + MARGIN) || trace->height > REACH - MARGIN ||
           trace->height < MARGIN - REACH || trace->call_count == MOST_INLINED ||
           trace->length == LONGEST_TRACE ||
           machine_work(trace->vm) - trace->work_before >= 8 * (uint64_t)LONG_WORK;
}

static Arrival arrival_by(Opcode opcode, bool jumped) {
    switch (opcode) {
    case OP_JUMP:
    case OP_CASE: return BY_JUMP;
    case OP_CALL: return BY_CALL;
    case OP_RETURN: return BY_RETURN;
    case OP_JUMP_TABLE: return BY_BRANCH;
    default: return has_label(opcode) ? BY_BRANCH : jumped ? BY_SITE : BY_FALLING;
    }
}

static EndingKind ending_at(const Trace *trace, Opcode opcode) {
    if (opcode == OP_RETURN && !trace->call_count) return END_RETURN;
    return opcode == OP_JUMP_TABLE && trace->height > trace->low ? END_TABLE : END_STEP;
}

/* Records and runs one instruction, or else sets the trace's ending. */
static Decision record_step(Trace *trace, Arrival *arrival, bool may_record) {
    Machine *vm = trace->vm;
    uint32_t pc = vm->pc;
    /* Running it may move the code. */
    Instruction instruction = vm->module->code.items[pc];
    bool is_blacklisted = vm->cache.states[pc].aborts_caused == ABORTS_TO_BLACKLIST;
    if (!may_record || is_blacklisted || !record_instruction(trace, &vm->module->code.items[pc])) {
        if (trace->ending == END_LINK) trace->ending = ending_at(trace, instruction.opcode);
        return END_HERE;
    }
    route_count_instruction(trace);
    *arrival = arrival_by(instruction.opcode, machine_step(vm));
    if (*arrival == BY_BRANCH) route_note_branch(trace, pc);
    if (!uses_codebox(instruction.opcode)) return GO_ON;
    if (vm->cache.staleness) {
        vm->cache.states[pc].aborts_caused++;
        return GIVE_UP;
    }
    cache_fit(&vm->cache, vm->module);
    return GO_ON;
}

bool trace_record(Trace *trace, Machine *vm, Exit *parent, bool specialising) {
    cache_fit(&vm->cache, vm->module);
    begin(trace, vm, parent);
    trace->ending = END_LINK;
    bool from_switch = parent && parent->kind == EXIT_SWITCH;
    if (from_switch && specialising) {
        Node *key = &trace->nodes[*slot_at(trace, trace->height - 1 - parent->key_depth)];
        key->known = true;
        key->value = observed(trace, parent->key_depth);
    }

    /* Unless it is a branch that went another way, it starts where a trace could not go on, and must get
     * further. */
    Arrival arrival = BY_BRANCH;
    Decision decision = GO_ON;
    if (!parent || parent->kind != EXIT_BRANCH)
        decision = record_step(trace, &arrival,
                               specialising == from_switch && trace->lineage.version < LAST_VERSION &&
                                   !is_out_of_room(trace));
    while (decision == GO_ON) {
        decision = is_out_of_room(trace) ? END_HERE : route_consider(trace, arrival);
        if (decision == GO_ON) decision = record_step(trace, &arrival, true);
    }

    /* A trace that only leads somewhere can be a bare jump, or nothing, if it waits for the root there. */
    if (decision == GIVE_UP || route_rotate_loop(trace) ||
        (!trace->length && trace->ending == END_LINK && !vm->cache.roots[vm->pc])) {
        route_cancel(trace);
        return false;
    }
    if (trace->ending == END_LINK && arrival < BY_BRANCH) cache_make_hot(&vm->cache, vm->pc);
    route_commit(trace);
    trace->last = take_snapshot(trace, EXIT_RETRY, vm->pc);
    return true;
}
