#include "common/bytecode/verify.h"

#include "common/bytecode/stored.h"

static const char *verify_operand(const Module *module, OperandKind kind, uint32_t operand) {
    /* Code cannot name more registers than this, so a small file cannot ask for a large allocation. */
    size_t register_limit = STACK_REGISTERS + 3 * module->code.count;
    switch (kind) {
    case OPERAND_LABEL: return operand > module->code.count ? "its target is outside the code" : NULL;
    case OPERAND_REGISTER:
    case OPERAND_FLOAT_REGISTER: return operand >= register_limit ? "its register number is too high" : NULL;
    case OPERAND_SITE:
        return !module->box || operand >= module->box->sites.count ? "its site does not exist" : NULL;
    default: return NULL;
    }
}

static const char *verify_instruction(const Module *module, uint32_t at) {
    Instruction *instruction = &module->code.items[at];
    if (uses_codebox(instruction->opcode) && !module->box) return "it needs a codebox, and there is none";
    const char *operands = opcode_info[instruction->opcode].operands;
    for (size_t i = 0; operands[i]; i++) {
        const char *reason =
            verify_operand(module, (OperandKind)operands[i], *narrow_operand(instruction, i));
        if (reason) return reason;
    }
    if (instruction->opcode != OP_JUMP_TABLE) return NULL;
    for (size_t i = 1; i <= instruction->a; i++)
        if (at + i >= module->code.count || instruction[i].opcode != OP_CASE)
            return "too few cases follow it";
    return NULL;
}

Flaw module_verify(const Module *module) {
    if (module->box && (!module->box->height || !module->box->sites.count))
        return (Flaw){"the codebox needs a row and a site", NONE};
    for (uint32_t at = 0; at < module_size(module); at++) {
        const char *reason = verify_instruction(module, at);
        if (reason) return (Flaw){reason, at};
    }
    return (Flaw){stored_verify(module), NONE};
}
