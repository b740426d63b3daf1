/* A trace has no exit before most of its operations, so it cannot pause there. In a machine that must pause
 * promptly, no operation in a trace may therefore be long. The stepper does the long ones.
 *
 * Each node has a bound on its size, and an operand whose bound is too high gets a guard that leaves on a
 * huge number. Until the machine makes its first huge number, no value in memory is one, so ordinary code
 * needs no guard. At that point the trace runs out of fuel, and the driver throws all traces away. */
#include "vm/fast/trace.h"

/* An operand may be this many times the huge size, which is enough for a * b * c with no guard. */
enum { MOST_GROWTH = 3 };

enum { ANY_SIZE = UINT16_MAX, LIMBS_OF_DOUBLE = 1024 / GMP_NUMB_BITS };

static uint16_t capped(size_t limbs) {
    return (uint16_t)MIN(limbs, ANY_SIZE);
}

static size_t limbs_in(Value value) {
    return is_object(value) ? object_limbs(as_object(value)) : 1;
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

static bool admit_operand(Trace *trace, int below) {
    size_t huge = trace->vm->meter.huge_limbs;
    Ref ref = *slot_at(trace, trace->height - 1 - below);
    Node *node = &trace->nodes[ref];
    if (node->limbs <= MOST_GROWTH * huge || (node->known && is_small(node->value))) return true;
    /* One instruction may need three snapshots, and there is room only for short ones. */
    if (limbs_in(trace->vm->stack.top[-1 - below]) > huge || trace->height - trace->low > 2 * LONGEST_MOVE)
        return false;
    node_add(trace,
             (Node){NODE_SIZE_GUARD, .a = ref, .snapshot = take_snapshot(trace, EXIT_RETRY, trace->vm->pc)});
    node->limbs = capped(huge);
    return true;
}

bool sizes_admit(Trace *trace, const Instruction *instruction) {
    enum { LONGEST_TEXT = 1 << 15 };
    const OpcodeInfo *info = &opcode_info[instruction->opcode];
    Opcode opcode = instruction->opcode;
    if (!trace->vm->meter.huge_limbs) return true;
    if (opcode == OP_WRITE_TEXT) return instruction->text.length <= LONGEST_TEXT;
    if (opcode == OP_STORE) return admit_operand(trace, 1);
    if (opcode == OP_POWER) {
        const Node *exponent = &trace->nodes[*slot_at(trace, trace->height - 1)];
        if (!exponent->known || index_of(exponent->value, 0) > MOST_GROWTH) return false;
    }
    bool may_be_slow = info->class == CLASS_PURE || info->class == CLASS_SERVICE || opcode == OP_LOAD ||
                       info->kind == KIND_BOX_CELL;
    for (int below = 0; may_be_slow && below < info->needs; below++)
        if (!admit_operand(trace, below)) return false;
    return true;
}
