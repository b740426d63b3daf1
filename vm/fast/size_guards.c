/* Keeps operations on huge numbers out of a trace, by the bounds that sizes.c finds. */
#include "vm/fast/trace.h"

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
    node->limbs = (uint16_t)MIN(huge, ANY_SIZE);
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
