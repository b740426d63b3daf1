/* Looks back from each instruction over the ones before it in the same block. */
#include "common/bytecode/compute.h"
#include "common/numbers/number.h"
#include "compiler/passes/passes.h"

typedef VECTOR(Instruction *) Block;

/* The push `back` before the present instruction, if there is one. */
static Instruction *recent_push(const Block *block, size_t back) {
    Instruction *instruction = back <= block->count ? block->items[block->count - back] : NULL;
    return instruction && instruction->opcode == OP_PUSH ? instruction : NULL;
}

static void remove_latest(Block *block) {
    *VECTOR_POP(*block) = (Instruction){.opcode = OP_NOP};
}

/* A push holds no double. */
static bool fold_operation(Block *block, Opcode opcode) {
    size_t needs = (size_t)opcode_info[opcode].needs;
    Instruction *a = recent_push(block, needs), *b = recent_push(block, 1);
    Value result;
    if (!a || !number_fold(opcode, a->value, b->value, &result) || !is_small(result)) return false;
    a->value = result;
    if (a != b) remove_latest(block);
    return true;
}

/* Returns whether the instruction is no longer needed. */
static bool fold_after_push(Block *block, Instruction *instruction, Instruction *push) {
    Instruction *earlier = recent_push(block, 2);
    switch (instruction->opcode) {
    case OP_DUP:
        if (is_small(push->value)) *instruction = *push;
        return false;
    case OP_SWAP:
        if (earlier) SWAP(earlier->value, push->value);
        return earlier;
    case OP_DROP: remove_latest(block); return true;
    case OP_PAD:
    case OP_NEED: return instruction->count <= (earlier ? 2U : 1U);
    case OP_JUMP_IF_ZERO:
    case OP_JUMP_IF_NOT_ZERO:
    case OP_JUMP_IF_NEGATIVE:
        instruction->opcode = is_taken(instruction->opcode, number_sign(push->value)) ? OP_JUMP : OP_NOP;
        remove_latest(block);
        return false;
    default:
        return opcode_info[instruction->opcode].class == CLASS_PURE &&
               fold_operation(block, instruction->opcode);
    }
}

void fold_constants(Module *module) {
    bool *targets = module_find_targets(module);
    Block block = {0};
    for (uint32_t at = 0; at < module_size(module); at++) {
        Instruction *instruction = &module->code.items[at];
        if (targets[at]) block.count = 0;
        Instruction *push = recent_push(&block, 1);
        if (push && fold_after_push(&block, instruction, push))
            *instruction = (Instruction){.opcode = OP_NOP};
        if (instruction->opcode == OP_NOP) continue;
        /* Only an unbroken run of pushes is of any use. */
        if (instruction->opcode != OP_PUSH) block.count = 0;
        VECTOR_PUSH(block, instruction);
    }
    VECTOR_FREE(block);
    memory_free(targets);
}
