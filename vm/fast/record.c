/* Records a trace. Each instruction is first simulated, with a look at the values that it is about to
 * meet, and then run for real. An instruction that cannot be simulated ends the trace with a plain step. */
#include "vm/fast/trace.h"
#include "vm/step.h"

enum {
    LONG_TRACE = 400, /* In instructions. It ends at the next jump outside an inlined call. */
    LONGEST_TRACE = 1200,
    LARGE_TREE = 6000, /* After this, or so many branches from the root, no more code is copied past joins. */
    LAST_GENERATION = 8,
    MARGIN = 2 * LONGEST_MOVE, /* Nodes and slots that one instruction may add. */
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
    return (Place){IN_CELL, REGION_REGISTERS, .cell = &trace->vm->registers[index]};
}

/* A heap cell at a constant address serves as a register. The pointer is NULL for any other. */
static Place heap_place(const Trace *trace, Ref address) {
    Value *cell =
        is_constant(trace, address) ? heap_cell(&trace->vm->heap, trace->nodes[address].value) : NULL;
    return (Place){IN_CELL, REGION_HEAP, .cell = cell};
}

/* Likewise a cell of the codebox, if it has the `marks`. */
static Place box_place(const Trace *trace, Ref x, Ref y, unsigned marks) {
    const Codebox *box = trace->vm->box;
    Place place = {IN_CELL, REGION_BOX, .integer = !(box->rules & RULE_CLASSIC)};
    if (!is_constant(trace, x) || !is_constant(trace, y)) return place;
    Row *row = codebox_row(box, trace->nodes[y].value);
    uint64_t index = index_of(trace->nodes[x].value, row->offset);
    if (index >= row->capacity || (row->marks[index] & marks) != marks) return place;
    row->pinned = true;
    place.cell = &row->cells[index];
    return place;
}

static void record_read(Trace *trace, NodeKind kind) {
    Ref y = kind == NODE_BOX_GET ? simulate_pop(trace) : 0, x = simulate_pop(trace);
    Place place = kind == NODE_BOX_GET ? box_place(trace, x, y, 0) : heap_place(trace, x);
    simulate_push(trace, place.cell ? node_read_cell(trace, place) : node_read(trace, kind, x, y));
}

static void record_store(Trace *trace) {
    Ref value = simulate_pop(trace), address = simulate_pop(trace);
    Place place = heap_place(trace, address);
    if (place.cell)
        node_write_cell(trace, place, value);
    else
        node_add(trace, (Node){NODE_STORE, .a = address, .b = value,
                               .snapshot = take_snapshot(trace, EXIT_STALE, trace->vm->pc + 1)});
}

static void record_box_put(Trace *trace) {
    Ref y = simulate_pop(trace), x = simulate_pop(trace), value = simulate_pop(trace);
    Place place = box_place(trace, x, y, MARK_PLAIN);
    if (!place.cell) {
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
    case OP_JUMP_TABLE:
    case OP_BOX_DISPATCH: return record_computed_jump(trace, 1);
    case OP_BOX_JUMP: return record_computed_jump(trace, 2);
    case OP_CALL:
        trace->calls[trace->call_count++] = trace->vm->pc + 1;
        trace->visitors[trace->call_count] = ++trace->vm->cache.visitors;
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

static bool record_instruction(Trace *trace, const Instruction *instruction) {
    const OpcodeInfo *info = &opcode_info[instruction->opcode];
    if (!simulate_depth(trace, (uint64_t)info->needs)) return false;
    if (info->class == CLASS_STACK) return record_stack_instruction(trace, instruction);
    if (info->class == CLASS_FINAL || info->class == CLASS_OTHER) return record_other(trace, instruction);

    Ref b = info->needs > 1 ? simulate_pop(trace) : 0, a = info->needs ? simulate_pop(trace) : 0;
    if (info->class == CLASS_FLOAT) {
        node_float(trace, *instruction);
    } else if (info->class == CLASS_PURE) {
        simulate_push(trace, node_compute(trace, instruction->opcode, a, b));
    } else if (instruction->opcode == OP_WRITE_CHAR || instruction->opcode == OP_WRITE_BYTE) {
        node_add(trace, (Node){NODE_WRITE_CHAR, .a = a,
                               .number = instruction->opcode == OP_WRITE_CHAR ? NOT_ASCII : NOT_BYTE});
    } else {
        Ref result = node_add(trace, (Node){NODE_SERVE, instruction->opcode, .integer = true, .a = a});
        if (info->leaves) simulate_push(trace, result);
    }
    return true;
}

static Ref inherit(Trace *trace, Place place) {
    if (place.where == IN_IMMEDIATE) return node_constant(trace, place.value);
    for (Ref ref = 1; ref < trace->count; ref++)
        if (trace->nodes[ref].place.where == place.where && trace->nodes[ref].place.slot == place.slot)
            return ref;
    return node_add(trace,
                    (Node){place.region ? NODE_CELL : NODE_FOUND, .integer = place.integer, .place = place});
}

static void begin(Trace *trace, Machine *vm, const Exit *parent) {
    static const Exit nothing = {.kind = EXIT_RETRY, .range = {0, UNBOUNDED}};
    const Exit *from = parent ? parent : &nothing;
    trace->vm = vm;
    trace->parent = parent;
    trace->tree = parent ? parent->tree : cache_allocate(&vm->cache, sizeof(Tree));
    if (!parent) trace->tree->root = vm->pc;
    trace->count = trace->snapshot_count = 1;
    trace->snapshot_ref_count = 0;
    trace->opened_count = 0;
    trace->bottom = (Bottom){0};
    trace->required = trace->inherited = from->range;
    trace->first_depth = (int64_t)stack_depth(&vm->stack) - from->height;

    trace->height = trace->low = from->low;
    while (trace->height < from->height)
        simulate_push(trace, inherit(trace, from->places[trace->height - from->low]));
    trace->call_count = from->call_count;
    for (int i = 0; i < from->call_count; i++) trace->calls[i] = from->calls[i];
    for (int i = 0; i <= from->call_count; i++) trace->visitors[i] = ++vm->cache.visitors;

    if (from->kind == EXIT_SWITCH) {
        Node *key = &trace->nodes[*slot_at(trace, trace->height - 1 - from->key_depth)];
        key->known = true;
        key->value = observed(trace, from->key_depth);
    }
    trace->first = take_snapshot(trace, EXIT_RETRY, vm->pc);
}

static bool is_out_of_room(const Trace *trace) {
    size_t refs_left = COUNT_OF(trace->snapshot_refs) - trace->snapshot_ref_count;
    return trace->count > MOST_NODES - MARGIN || trace->snapshot_count > MOST_SNAPSHOTS - 4 ||
           refs_left < 3 * (size_t)(trace->height - trace->low + MARGIN) || trace->height > REACH - MARGIN ||
           trace->height < MARGIN - REACH || trace->call_count == MOST_INLINED;
}

/* Inlining a recursive call once saves half of the real ones. Deeper adds code faster than it saves. */
static bool has_recursed(const Trace *trace) {
    for (int i = 0; i < trace->call_count - 1; i++)
        if (trace->calls[i] == trace->calls[trace->call_count - 1]) return true;
    return false;
}

/* `previous` is the opcode that sent control here, or OP_NOP if it came straight on. */
static bool should_end(Trace *trace, size_t length, Opcode previous) {
    const Machine *vm = trace->vm;
    Anchor *anchor = &vm->cache.anchors[vm->pc];
    bool outermost = trace->call_count == 0;
    if (anchor->visitor == trace->visitors[trace->call_count] || (outermost && vm->pc == trace->tree->root))
        anchor->loop_header = true;
    if (anchor->loop_header || length >= LONGEST_TRACE || is_out_of_room(trace)) return true;

    /* Joining the traces that exist keeps those of a long loop from overlapping ever more. */
    if (outermost && length >= LONG_TRACE / 2 && vm->cache.roots[vm->pc]) return true;
    if (previous == OP_CALL) return has_recursed(trace);
    if (previous == OP_NOP || previous == OP_RETURN) return false;
    bool brief =
        trace->tree->length > LARGE_TREE || (trace->parent && trace->parent->generation >= LAST_GENERATION);
    return brief || (outermost && length >= LONG_TRACE);
}

bool trace_record(Trace *trace, Machine *vm, const Exit *parent) {
    begin(trace, vm, parent);
    trace->ending = END_LINK;
    size_t length = 0;
    /* Any other trace starts where one could not go on, and so must get further. */
    bool may_end = parent && parent->kind == EXIT_BRANCH;
    for (Opcode previous = OP_NOP; !may_end || !should_end(trace, length, previous);
         length++, may_end = true) {
        Instruction instruction = vm->module->code.items[vm->pc];
        vm->cache.anchors[vm->pc].visitor = trace->visitors[trace->call_count];
        if (is_out_of_room(trace) || !record_instruction(trace, &instruction)) {
            trace->ending = instruction.opcode == OP_RETURN ? END_RETURN : END_STEP;
            break;
        }
        previous = machine_step(vm) ? instruction.opcode : OP_NOP;
        if (machine_is_stale(vm)) return false;
        cache_fit(&vm->cache, module_size(vm->module));
    }
    trace->tree->length += length;
    trace->last = take_snapshot(trace, EXIT_LINK, vm->pc);
    return true;
}
