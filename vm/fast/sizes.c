/* A trace has no exit before most of its operations, so it cannot pause there. In a machine that must pause
 * promptly, no operation in a trace may therefore be long. The stepper does the long ones.
 *
 * Each node has a bound on its size, and an operand whose bound is too high gets a guard that leaves on a
 * huge number. Until the machine makes its first huge number, no value in memory is one, so ordinary code
 * needs no guard. At that point the trace runs out of fuel, and the driver throws all traces away. */
#include "vm/fast/trace.h"

enum { LIMBS_OF_DOUBLE = 1024 / GMP_NUMB_BITS };

static uint16_t capped(size_t limbs) {
    return (uint16_t)MIN(limbs, ANY_SIZE);
}

void sizes_begin(Trace *trace) {
    const Meter *meter = &trace->vm->meter;
    trace->stored_limbs = meter->has_huge ? ANY_SIZE : capped(meter->huge_limbs);
}

/* A carry adds a bit, which no trace is long enough to make much of. */
static size_t limbs_of_result(const Trace *trace, const Node *node) {
    const Node *a = &trace->nodes[node->a], *b = &trace->nodes[node->b];
    size_t both = (size_t)a->limbs + b->limbs;
    bool fractions = trace->vm->makes_fractions && !(a->integer && b->integer);
    switch (kind_of(node->opcode)) {
    case KIND_RING: return fractions || node->opcode == OP_MUL ? both : MAX(a->limbs, b->limbs);
    case KIND_REMAINDER: return fractions ? both : b->limbs;
    case KIND_RATIO:
        return node->opcode == OP_DIVIDE ? MAX(fractions ? both : a->limbs, LIMBS_OF_DOUBLE) : both;
    case KIND_QUOTIENT:
    case KIND_UNARY: return a->limbs;
    case KIND_POWER: return (size_t)a->limbs * MOST_GROWTH;
    case KIND_COMPARISON: return 1;
    default: return both;
    }
}

void sizes_note(Trace *trace, Node *node) {
    Ref stored = 0;
    switch (node->kind) {
    case NODE_CONSTANT: node->limbs = capped(limbs_in(node->value)); break;
    case NODE_COMPUTE: node->limbs = capped(limbs_of_result(trace, node)); break;
    case NODE_DEPTH: node->limbs = 1; break;
    case NODE_SERVE:
        node->limbs =
            kind_of(node->opcode) == KIND_READ_NUMBER ? ANY_SIZE : MAX(trace->nodes[node->a].limbs, 1);
        break;
    case NODE_SET_CELL:
    case NODE_PUT_BOTTOM: stored = node->a; break;
    case NODE_STORE: stored = node->b; break;
    case NODE_BOX_PUT: stored = node->c; break;
    default: node->limbs = trace->stored_limbs;
    }
    if (stored) trace->stored_limbs = MAX(trace->stored_limbs, trace->nodes[stored].limbs);
}
