#include "compiler/passes/passes.h"

static void renumber(Module *module, OperandKind kind) {
    size_t count = module_count_registers(module, kind);
    uint32_t *numbers = memory_resize(NULL, count, sizeof *numbers), next = STACK_REGISTERS;
    for (uint32_t i = 0; i < count; i++) numbers[i] = i < STACK_REGISTERS ? i : NONE;

    VECTOR_EACH(instruction, module->code) {
        const char *operands = opcode_info[instruction->opcode].operands;
        for (size_t i = 0; operands[i]; i++) {
            uint32_t *operand = narrow_operand(instruction, i);
            if (operands[i] != (char)kind) continue;
            if (numbers[*operand] == NONE) numbers[*operand] = next++;
            *operand = numbers[*operand];
        }
    }
    size_t kept = 0;
    VECTOR_EACH(name, module->names) {
        if ((name->kind == NAMED_FLOAT) == (kind == OPERAND_FLOAT_REGISTER))
            name->index = name->index < count ? numbers[name->index] : NONE;
        if (name->index != NONE) module->names.items[kept++] = *name;
    }
    module->names.count = kept;
    memory_free(numbers);
}

void renumber_registers(Module *module) {
    renumber(module, OPERAND_REGISTER);
    renumber(module, OPERAND_FLOAT_REGISTER);
}
