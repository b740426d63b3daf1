/* Tidies a recorded trace, now that every use of each node is known. */
#include "vm/fast/trace.h"

#define MOST_OFFSET small((int64_t)1 << 40)

static bool can_fail(const Trace *trace, const Node *node) {
    bool integers = trace->nodes[node->a].integer && trace->nodes[node->b].integer;
    bool by_small = is_small_constant(trace, node->b);
    switch (node->opcode) {
    case OP_ADD: return !integers && !by_small;
    case OP_SUB:
    case OP_MUL: return !integers;
    case OP_MOD_FLOOR: return !by_small || trace->nodes[node->b].value == 0;
    case OP_DIV_TRUNC ... OP_MOD_TRUNC:
    case OP_MOD_EUCLID: return !integers || !by_small || trace->nodes[node->b].value == 0;
    case OP_DIVIDE ... OP_POWER: return true;
    default: return false;
    }
}

static bool has_effect(const Trace *trace, const Node *node) {
    if (node->kind == NODE_COMPUTE) return can_fail(trace, node);
    if (node->kind == NODE_LOAD) return !trace->nodes[node->a].integer;
    return node->kind >= NODE_TAKE_BOTTOM;
}

static void use(Trace *trace, Ref ref, int time) {
    Node *node = &trace->nodes[ref];
    node->uses++;
    node->last_use = (uint16_t)MAX(node->last_use, time);
}

static void use_snapshot(Trace *trace, uint16_t index, int time) {
    const Snapshot *snapshot = &trace->snapshots[index];
    for (int i = 0; i < snapshot->height - snapshot->low; i++) {
        use(trace, snapshot->refs[i], time);
        trace->nodes[snapshot->refs[i]].in_snapshot = true;
    }
}

/* Counts uses, and removes the nodes that have neither a use nor an effect. */
static void count_uses(Trace *trace) {
    for (Ref ref = 1; ref < trace->count; ref++) trace->nodes[ref].uses = 0;
    use_snapshot(trace, trace->last, 2 * trace->count);
    for (Ref ref = trace->count - 1; ref > 0; ref--) {
        Node *node = &trace->nodes[ref];
        if (node->kind == NODE_DEAD) continue;
        if (!node->uses && node->kind > NODE_CELL && !has_effect(trace, node)) {
            node->kind = NODE_DEAD;
            continue;
        }
        use(trace, node->a, 2 * ref);
        use(trace, node->b, 2 * ref);
        use(trace, node->c, 2 * ref);
        if (node->snapshot) use_snapshot(trace, node->snapshot, 2 * ref + 1);
    }
}

/* The node, if it is this operation and has no other user. */
static Node *sole(Trace *trace, Ref ref, Opcode opcode) {
    Node *node = &trace->nodes[ref];
    return node->kind == NODE_COMPUTE && node->opcode == opcode && node->uses == 1 ? node : NULL;
}

/* The node, if it is also a sum with a modest constant. */
static Node *sole_offset(Trace *trace, Ref ref) {
    Node *sum = sole(trace, ref, OP_ADD);
    if (!sum || !is_small_constant(trace, sum->b)) return NULL;
    Value offset = trace->nodes[sum->b].value;
    return offset > -MOST_OFFSET && offset < MOST_OFFSET ? sum : NULL;
}

/* Turns a sum that has been folded away into the constant that its user now needs. */
static Ref reuse_as_constant(Trace *trace, Node *sum, Value value) {
    *sum = (Node){NODE_CONSTANT, .integer = true, .value = value, .place = {IN_IMMEDIATE, .value = value},
                  .uses = 1};
    return (Ref)(sum - trace->nodes);
}

static void fold_sum(Trace *trace, Node *node) {
    Node *inner = sole_offset(trace, node->a);
    Value total;
    if (!inner || !inner->integer || !is_small_constant(trace, node->b)) return;
    if (__builtin_add_overflow(trace->nodes[inner->b].value, trace->nodes[node->b].value, &total)) return;
    node->a = inner->a;
    node->b = reuse_as_constant(trace, inner, total);
}

static void fold_address(Trace *trace, Node *node) {
    Node *sum = sole_offset(trace, node->a);
    if (!sum || !sum->integer) return;
    node->number = trace->nodes[sum->b].value;
    node->a = sum->a;
    sum->kind = NODE_DEAD;
}

static void fold_comparison(Trace *trace, Node *node) {
    if (!is_small_constant(trace, node->b)) return;
    Value bound = trace->nodes[node->b].value;
    Node *sum = sole_offset(trace, node->a);
    /* A double's sum is rounded, which can change a comparison with anything but zero. */
    if (sum && (sum->integer || bound == 0) &&
        !__builtin_sub_overflow(bound, trace->nodes[sum->b].value, &bound)) {
        node->a = sum->a;
        node->b = reuse_as_constant(trace, sum, bound);
        return;
    }
    Node *difference = sole(trace, node->a, OP_SUB);
    if (!difference || !difference->integer || trace->nodes[node->b].value != 0) return;
    node->a = difference->a;
    node->b = difference->b;
    difference->kind = NODE_DEAD;
}

/* Rounding and wrapping leave an ASCII character as it is, so they can wait for the slow path. */
static void fold_character(Trace *trace, Node *node) {
    Node *wrap = sole(trace, node->a, OP_MOD_FLOOR);
    if (!wrap || !wrap->integer || !is_constant(trace, wrap->b) ||
        trace->nodes[wrap->b].value != small(1 << 16))
        return;
    Node *rounding = sole(trace, wrap->a, OP_FLOOR);
    if (!rounding) rounding = sole(trace, wrap->a, OP_ROUND);
    node->opcode = rounding ? rounding->opcode : OP_FLOOR;
    node->a = rounding ? rounding->a : wrap->a;
    wrap->kind = NODE_DEAD;
}

void trace_prune(Trace *trace) {
    count_uses(trace);
    for (Node *node = trace->nodes + 1; node < trace->nodes + trace->count; node++) {
        bool computes = node->kind == NODE_COMPUTE;
        if (node->kind == NODE_GUARD || (computes && mask_of(node->opcode))) fold_comparison(trace, node);
        if (computes && node->opcode == OP_ADD) fold_sum(trace, node);
        if (node->kind == NODE_LOAD || node->kind == NODE_STORE) fold_address(trace, node);
        if (node->kind == NODE_WRITE_CHAR) fold_character(trace, node);
    }
    count_uses(trace);
}
