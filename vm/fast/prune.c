/* Tidies a recorded trace, now that every use of each node is known. */
#include "vm/fast/trace.h"

#define MOST_OFFSET small((int64_t)1 << 40)

bool node_can_fail(const Trace *trace, const Node *node) {
    if (node->kind == NODE_LOAD || node->kind == NODE_STORE || node->kind == NODE_INCREASE)
        return !trace->nodes[node->a].integer;
    if (node->kind != NODE_COMPUTE || node->safe) return node->kind == NODE_MODULAR;
    bool integers = trace->nodes[node->a].integer && trace->nodes[node->b].integer;
    bool by_small = is_small_constant(trace, node->b);
    switch (kind_of(node->opcode)) {
    case KIND_RING: return !integers && (!by_small || node->opcode == OP_SUB);
    case KIND_QUOTIENT:
    case KIND_REMAINDER:
        return (!integers && node->opcode != OP_MOD_FLOOR) || !by_small || trace->nodes[node->b].value == 0;
    case KIND_UNARY:
    case KIND_COMPARISON: return false;
    default: return true;
    }
}

static void use(Trace *trace, Ref ref, Moment moment) {
    Node *node = &trace->nodes[ref];
    node->uses++;
    node->last_use = MAX(node->last_use, moment);
}

static void use_snapshot(Trace *trace, uint16_t index, Moment moment) {
    const Snapshot *snapshot = &trace->snapshots[index];
    for (int i = 0; i < snapshot->height - snapshot->low; i++) {
        use(trace, snapshot->refs[i], moment);
        trace->nodes[snapshot->refs[i]].in_snapshot = true;
    }
}

/* Counts uses, and removes the nodes that have neither a use nor an effect. */
static void count_uses(Trace *trace) {
    for (Node *node = trace->nodes + 1; node < trace->nodes + trace->count; node++) {
        node->uses = 0;
        if (node->kind != NODE_FOUND) node->last_use = 0;
    }
    use_snapshot(trace, trace->last, start_of(trace->count));
    for (Ref ref = trace->count - 1; ref > 0; ref--) {
        Node *node = &trace->nodes[ref];
        if (!makes_code(node)) continue;
        if (!node->uses && node->kind < NODE_TAKE_BOTTOM && !node_can_fail(trace, node)) {
            node->kind = NODE_DEAD;
            continue;
        }
        use(trace, node->a, start_of(ref));
        if (node->b) use(trace, node->b, start_of(ref));
        if (node->c) use(trace, node->c, start_of(ref));
        if (node->d) use(trace, node->d, start_of(ref));
        if (node->snapshot) use_snapshot(trace, node->snapshot, end_of(ref));
    }
}

/* The node, if it is this operation and has no other user. */
static Node *sole(Trace *trace, Ref ref, Opcode opcode) {
    Node *node = &trace->nodes[ref];
    return node->kind == NODE_COMPUTE && node->opcode == opcode && node->uses == 1 ? node : NULL;
}

/* The node, if it is also a sum with a constant that is not huge. */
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

/* A product with a constant, and a sum with one before it or after. */
static void fold_linear(Trace *trace, Node *node) {
    if (!is_small_constant(trace, node->b) || node->feedback) return;
    Value constant = trace->nodes[node->b].value, addend;
    Node *inner = node->opcode == OP_ADD ? sole(trace, node->a, OP_MUL) : sole_offset(trace, node->a);
    if (!inner || inner->feedback || !is_small_constant(trace, inner->b)) return;
    Ref operand = inner->a;
    if (node->opcode == OP_ADD) {
        node->c = node->b;
        node->b = inner->b;
    } else if (inner->integer &&
               !__builtin_mul_overflow(trace->nodes[inner->b].value, small_integer(constant), &addend)) {
        node->c = reuse_as_constant(trace, inner, addend);
    } else {
        return;
    }
    node->kind = NODE_LINEAR;
    node->a = operand;
}

static Node *sole_wide_product(Trace *trace, Ref ref) {
    Node *product = sole(trace, ref, OP_MUL);
    return product && product->feedback == SAW_WIDE_PRODUCT && product->integer ? product : NULL;
}

static void fold_modular(Trace *trace, Node *node) {
    Node *sum = sole(trace, node->a, OP_ADD);
    if (sum && sole_wide_product(trace, sum->b)) SWAP(sum->a, sum->b);
    Node *product = sole_wide_product(trace, sum ? sum->a : node->a);
    if (!product || (sum && !sum->integer)) return;
    node->kind = NODE_MODULAR;
    node->d = node->b;
    node->a = product->a;
    node->b = product->b;
    node->c = sum ? sum->b : reuse_as_constant(trace, product, 0);
}

/* The last node before this one that makes code. */
static Node *code_before(Trace *trace, Node *node) {
    do node--;
    while (node > trace->nodes && !makes_code(node));
    return node;
}

static void fold_floor(Trace *trace, Node *node) {
    Node *quotient = sole(trace, node->a, OP_DIVIDE);
    if (!quotient) quotient = sole(trace, node->a, OP_DIVIDE_EXACT);
    if (!quotient || quotient != code_before(trace, node)) return;
    node->opcode = quotient->opcode == OP_DIVIDE ? FUSED_FLOOR_OF_DIVIDE : FUSED_FLOOR_OF_EXACT;
    node->a = quotient->a;
    node->b = quotient->b;
    node->pc = quotient->pc;
    node->snapshot = quotient->snapshot;
    quotient->kind = NODE_DEAD;
}

static void fold_increase(Trace *trace, Node *store) {
    Node *sum = &trace->nodes[store->b], *load = &trace->nodes[sum->a];
    if (sum->kind != NODE_COMPUTE || sum->opcode != OP_ADD || !is_small_constant(trace, sum->b) ||
        load->kind != NODE_LOAD || load->uses != 1 || load->a != store->a || load->number != store->number ||
        code_before(trace, store) != sum || code_before(trace, sum) != load)
        return;
    /* The store moves up to the sum, and must not pass a read of a cell. */
    for (const Node *between = sum; between < store; between++)
        if (between->kind == NODE_CELL) return;
    sum->kind = NODE_INCREASE;
    sum->a = load->a;
    sum->number = load->number;
    sum->pc = load->pc;
    sum->feedback = load->feedback;
    load->kind = store->kind = NODE_DEAD;
    trace->nodes[sum->a].uses--;
    if (!sum->number) fold_address(trace, sum);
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

static void fold_computation(Trace *trace, Node *node) {
    Opcode opcode = node->opcode;
    if (opcode == OP_ADD) fold_sum(trace, node);
    if (opcode == OP_ADD || opcode == OP_MUL) fold_linear(trace, node);
    if (opcode == OP_FLOOR) fold_floor(trace, node);
    if (kind_of(opcode) == KIND_REMAINDER) fold_modular(trace, node);
    if (kind_of(opcode) == KIND_COMPARISON) fold_comparison(trace, node);
}

void trace_prune(Trace *trace) {
    count_uses(trace);
    for (Node *node = trace->nodes + 1; node < trace->nodes + trace->count; node++) {
        if (node->kind == NODE_COMPUTE) fold_computation(trace, node);
        if (node->kind == NODE_GUARD) fold_comparison(trace, node);
        if (node->kind == NODE_LOAD || node->kind == NODE_STORE) fold_address(trace, node);
        if (node->kind == NODE_STORE) fold_increase(trace, node);
        if (node->kind == NODE_WRITE_CHAR) fold_character(trace, node);
    }
    count_uses(trace);
}
