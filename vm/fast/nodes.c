/* Makes nodes, unless a constant or an earlier node will do. Earlier ones are found through the chain of
 * those with the same first operand, or that name the same cell. */
#include "common/bytecode/compute.h"
#include "vm/fast/trace.h"

/* Comparing more earlier nodes would find more to reuse, and record more slowly. */
enum { MOST_COMPARED = 16 };

#define SMALL_BIAS_LIMIT ((int64_t)1 << 40)

#define EACH_USER(ref, trace, of)                                                          \
    for (Ref(ref) = (trace)->nodes[of].latest_user, left = MOST_COMPARED; (ref) && left--; \
         (ref) = (trace)->nodes[ref].earlier)

static bool names_cell(const Node *node, Place cell) {
    return (node->kind == NODE_CELL || node->kind == NODE_SET_CELL) && same_place(node->place, cell);
}

/* Holds the latest node that names the cell, or 0. The table forgets nothing on a collision: if it did,
 * addresses would decide where traces end, and so where a budget pauses. */
static Ref *cell_entry(Trace *trace, Place cell) {
    _Static_assert(COUNT_OF(trace->by_cell) > MOST_NODES, "a search must end");
    for (size_t at = (size_t)((uint64_t)cell.cell * 0x9E3779B97F4A7C15 >> (64 - CELL_HASH_BITS));; at++) {
        Ref *entry = &trace->by_cell[at % COUNT_OF(trace->by_cell)];
        if (!*entry || same_place(trace->nodes[*entry].place, cell)) return entry;
    }
}

Ref node_add_made(Trace *trace) {
    Ref ref = trace->count;
    Node *node = &trace->nodes[ref];
    node->pc = trace->vm->pc;
    node->integer |= trace->vm->integers_only;
    if (trace->vm->meter.huge_limbs) sizes_note(trace, node);
    if (node->kind == NODE_CELL || node->kind == NODE_SET_CELL) {
        Ref *entry = cell_entry(trace, node->place);
        node->earlier = *entry;
        *entry = ref;
        if (node->kind == NODE_SET_CELL) trace->setter[node->place.region] = ref;
    } else if (makes_code(node)) {
        node->earlier = trace->nodes[node->a].latest_user;
        trace->nodes[node->a].latest_user = ref;
        trace->clobberer[clobbered_by(node)] = trace->reader[read_by(node)] = ref;
        if (node->snapshot) trace->last_exit = ref;
    }
    return trace->count++;
}

Ref node_constant(Trace *trace, Value value) {
    return node_add(trace, (Node){.kind = NODE_CONSTANT,
                                  .integer = is_integer(value),
                                  .known = true,
                                  .value = value,
                                  .place = {IN_IMMEDIATE, .value = value}});
}

static bool same_value(const Trace *trace, Ref a, Ref b) {
    const Node *x = &trace->nodes[a], *y = &trace->nodes[b];
    return a == b || (x->known && y->known && x->value == y->value);
}

uint16_t take_snapshot(Trace *trace, ExitKind kind, uint32_t pc) {
    Snapshot *snapshot = &trace->snapshots[trace->snapshot_count];
    *snapshot = (Snapshot){kind,
                           pc,
                           trace->low,
                           trace->height,
                           trace->call_count,
                           .laps = trace->lineage.laps,
                           .work = trace_work(trace) + (kind == EXIT_BRANCH || kind == EXIT_STALE),
                           .bottom = trace->bottom,
                           .refs = trace->snapshot_refs + trace->snapshot_ref_count};
    size_t size = (size_t)(trace->height - trace->low);
    memcpy(snapshot->refs, slot_at(trace, trace->low), size * sizeof(Ref));
    memcpy(snapshot->calls, trace->calls, sizeof trace->calls);
    trace->snapshot_ref_count += size;
    return trace->snapshot_count++;
}

Ref node_depth(Trace *trace, int64_t beyond_first) {
    if (trace->required.least == trace->required.most)
        return node_constant(trace, small(trace->first_depth + beyond_first));
    return node_add(trace, (Node){NODE_DEPTH, .integer = true, .number = beyond_first,
                                  .bias = beyond_first + trace->bottom.shift});
}

static bool is_small_bias(Value value) {
    return is_small(value) && value > -SMALL_BIAS_LIMIT && value < SMALL_BIAS_LIMIT;
}

/* Settles a comparison of the depth by having the trace's one stack check rule out the other answer. */
static bool settle_by_depth(Trace *trace, Ref a, Ref b, unsigned mask, bool *holds) {
    if (trace->nodes[a].kind != NODE_DEPTH || !is_constant(trace, b) || !is_small_bias(trace->nodes[b].value))
        return false;
    int64_t pivot = small_integer(trace->nodes[b].value) - trace->nodes[a].number, depth = trace->first_depth;
    *holds = mask & outcome_of((depth > pivot) - (depth < pivot));
    unsigned same = *holds ? mask : mask ^ IF_ANY;
    bool with_equal = same & IF_EQUAL;
    Range *range = &trace->required;
    if (depth > pivot || !(same & IF_LESS)) range->least = MAX(range->least, pivot + !with_equal);
    if (depth < pivot || !(same & IF_GREATER)) range->most = MIN(range->most, pivot - !with_equal);
    return true;
}

/* If the node is `dividend` modulo something, that. ><> has no division of integers, and makes one so. */
static Ref divisor_of_remainder(const Trace *trace, Ref ref, Ref dividend) {
    const Node *node = &trace->nodes[ref];
    return node->kind == NODE_COMPUTE && node->opcode == OP_MOD_FLOOR && node->a == dividend ? node->b : 0;
}

/* Only identities that hold for doubles too, unless the operand is known to be an integer. */
static Ref simplify(Trace *trace, Opcode opcode, Ref a, Ref b) {
    Node *x = &trace->nodes[a];
    bool holds;
    if (opcode == OP_FLOOR || opcode == OP_ROUND) return x->integer ? a : 0;
    if (mask_of(opcode) && settle_by_depth(trace, a, b, mask_of(opcode), &holds))
        return node_constant(trace, small(holds));
    Ref divisor = opcode == OP_SUB ? divisor_of_remainder(trace, b, a) : 0;
    if (is_constant(trace, divisor) && trace->nodes[divisor].value == small(1))
        return node_compute(trace, OP_FLOOR, a, 0);
    if ((opcode == OP_DIVIDE || opcode == OP_DIVIDE_EXACT) && x->kind == NODE_COMPUTE &&
        x->opcode == OP_SUB) {
        divisor = divisor_of_remainder(trace, x->b, x->a);
        if (divisor && same_value(trace, divisor, b)) {
            x->safe = true;
            return node_add(trace, (Node){NODE_COMPUTE,
                                          opcode == OP_DIVIDE ? FUSED_DIVIDE_MULTIPLE : FUSED_EXACT_MULTIPLE,
                                          .a = x->a, .b = b});
        }
    }
    if (!is_constant(trace, b)) return 0;
    Value constant = trace->nodes[b].value;
    switch (opcode) {
    case OP_ADD:
        if (x->kind == NODE_DEPTH && !trace->bottom.opened && is_small_bias(constant))
            return node_depth(trace, x->number + small_integer(constant));
        return constant == 0 ? a : 0;
    case OP_MUL: return constant == small(1) ? a : constant == 0 ? b : 0;
    case OP_POWER: return x->integer && constant == small(2) ? node_compute(trace, OP_MUL, a, a) : 0;
    default: return 0;
    }
}

static bool gives_integer(const Trace *trace, Opcode opcode, Ref a, Ref b) {
    bool keeps_type = kind_of(opcode) == KIND_RING || opcode == OP_ABS || opcode == OP_MOD_FLOOR;
    return keeps_type ? trace->nodes[a].integer && (!b || trace->nodes[b].integer)
                      : kind_of(opcode) != KIND_RATIO;
}

Ref node_compute(Trace *trace, Opcode opcode, Ref a, Ref b) {
    Value value;
    if (is_constant(trace, a) && (!b || is_constant(trace, b)) &&
        number_fold(opcode, trace->nodes[a].value, trace->nodes[b].value, &value))
        return node_constant(trace, value);

    /* Constants go on the right, and are added rather than subtracted. */
    if (is_constant(trace, a) && (opcode == OP_ADD || opcode == OP_MUL || mask_of(opcode))) {
        SWAP(a, b);
        opcode = opcode == OP_LESS ? OP_GREATER : opcode == OP_GREATER ? OP_LESS : opcode;
    }
    if (opcode == OP_SUB && is_small_constant(trace, b) && trace->nodes[b].value != small(SMALL_MIN)) {
        opcode = OP_ADD;
        b = node_constant(trace, -trace->nodes[b].value);
    }
    Ref result = simplify(trace, opcode, a, b);
    if (result) return result;

    EACH_USER(ref, trace, a) {
        const Node *node = &trace->nodes[ref];
        if (node->kind == NODE_COMPUTE && node->opcode == opcode && same_value(trace, node->b, b)) return ref;
    }
    return node_add(
        trace, (Node){NODE_COMPUTE, opcode, .integer = gives_integer(trace, opcode, a, b), .a = a, .b = b});
}

bool node_touches(const Node *node, Place cell) {
    return node->snapshot || names_cell(node, cell) || read_by(node) == cell.region ||
           clobbered_by(node) == cell.region;
}

/* The node that the cell is known to hold, or 0. */
static Ref held_in(Trace *trace, Place cell) {
    Ref ref = *cell_entry(trace, cell);
    if (ref <= trace->clobberer[cell.region]) return 0;
    return trace->nodes[ref].kind == NODE_CELL ? ref : trace->nodes[ref].a;
}

Ref node_read_cell(Trace *trace, Place cell) {
    Ref held = held_in(trace, cell);
    return held ? held : node_add(trace, (Node){NODE_CELL, .integer = cell.integer, .place = cell});
}

void node_write_cell(Trace *trace, Place cell, Ref value) {
    /* An earlier write that nothing could have seen need not happen. */
    Ref *entry = cell_entry(trace, cell), earlier = *entry;
    Ref last_look = MAX(trace->last_exit, MAX(trace->reader[cell.region], trace->clobberer[cell.region]));
    if (earlier > last_look && trace->nodes[earlier].kind == NODE_SET_CELL) {
        trace->nodes[earlier].kind = NODE_DEAD;
        *entry = trace->nodes[earlier].earlier; /* If that leaves a gap, the new write fills it. */
    }
    Ref held = held_in(trace, cell);
    if (!held || !same_value(trace, held, value))
        node_add(trace, (Node){NODE_SET_CELL, .a = value, .place = cell});
}

Ref node_read(Trace *trace, NodeKind kind, Ref a, Ref b) {
    Region region = kind == NODE_LOAD ? REGION_HEAP : REGION_BOX;
    EACH_USER(ref, trace, a) {
        const Node *node = &trace->nodes[ref];
        if (ref < MAX(trace->clobberer[region], trace->setter[region])) break;
        if (node->kind == kind && same_value(trace, node->b, b)) return ref;
        if (kind == NODE_LOAD && node->kind == NODE_STORE) return node->b;
    }
    bool whole = kind == NODE_BOX_GET && !(trace->vm->box->rules & RULE_CLASSIC);
    return node_add(trace, (Node){kind, .integer = whole, .a = a, .b = b});
}

void node_float(Trace *trace, Instruction instruction) {
    /* Copying a register and then changing the copy is one operation. */
    Node *previous = &trace->nodes[trace->count - 1];
    if (previous->kind == NODE_FLOAT && previous->instruction.opcode == OP_FLOAT_MOVE &&
        previous->instruction.a == instruction.a && instruction.opcode != OP_FLOAT_SET) {
        if (instruction.b == instruction.a) instruction.b = previous->instruction.b;
        if (instruction.c == instruction.a) instruction.c = previous->instruction.b;
        previous->kind = NODE_DEAD;
    }
    node_add(trace, (Node){NODE_FLOAT, .instruction = instruction});
}

static bool is_implied(const Trace *trace, Ref a, Ref b, unsigned mask) {
    EACH_USER(ref, trace, a) {
        const Node *node = &trace->nodes[ref];
        if (node->kind == NODE_GUARD && same_value(trace, node->b, b) && !(node->mask & ~mask)) return true;
    }
    return false;
}

static void replace(Ref *refs, int count, Ref old, Ref new) {
    for (int i = 0; i < count; i++)
        if (refs[i] == old) refs[i] = new;
}

void node_guard(Trace *trace, Ref ref, unsigned mask, uint32_t pc) {
    enum { MOST_NESTED = 4 };
    Ref a = ref, b = node_constant(trace, 0), tests[MOST_NESTED];
    int test_count = 0;

    /* A test of a comparison's result is that comparison. Its result is then known on both ways out. */
    while (!trace->nodes[a].known && trace->nodes[a].kind == NODE_COMPUTE &&
           mask_of(trace->nodes[a].opcode) && is_constant(trace, b) && test_count < MOST_NESTED) {
        Node *test = &trace->nodes[a];
        bool if_true = mask & outcome_of(number_compare(small(1), trace->nodes[b].value));
        bool if_false = mask & outcome_of(number_compare(0, trace->nodes[b].value));
        if (if_true == if_false) return;
        test->known = true;
        test->value = small(if_true);
        tests[test_count++] = a;
        mask = if_true ? mask_of(test->opcode) : mask_of(test->opcode) ^ IF_ANY;
        a = test->a;
        b = test->b;
    }
    bool holds;
    if (trace->nodes[a].known && trace->nodes[b].known) return;
    if (settle_by_depth(trace, a, b, mask, &holds) || is_implied(trace, a, b, mask)) return;

    uint16_t snapshot = take_snapshot(trace, EXIT_BRANCH, pc);
    for (int i = 0, size = trace->height - trace->low; i < test_count; i++) {
        Value result = trace->nodes[tests[i]].value;
        replace(trace->snapshots[snapshot].refs, size, tests[i], node_constant(trace, result ^ small(1)));
        replace(slot_at(trace, trace->low), size, tests[i], node_constant(trace, result));
    }
    node_add(trace, (Node){NODE_GUARD, .mask = (uint8_t)mask, .a = a, .b = b, .snapshot = snapshot});
    if (mask == IF_EQUAL && is_small_constant(trace, b)) {
        trace->nodes[a].known = true;
        trace->nodes[a].value = trace->nodes[b].value;
    }
}
