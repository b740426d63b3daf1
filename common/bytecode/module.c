#include "common/bytecode/module.h"

uint32_t module_append(Module *module, Instruction instruction, Position position) {
    if (module->code.count >= INT32_MAX) memory_exhausted(EXHAUSTED_PROGRAM);
    VECTOR_PUSH(module->code, instruction);
    VECTOR_PUSH(module->positions, position);
    return module_size(module) - 1;
}

Text module_add_text(Module *module, Slice text) {
    size_t offset = module->texts.count;
    /* The same message often comes many times running. */
    if (text.length <= offset &&
        slices_equal(slice_from(buffer_slice(&module->texts), offset - text.length), text))
        return (Text){(uint32_t)(offset - text.length), (uint32_t)text.length};
    if (text.length > UINT32_MAX - offset) memory_exhausted(EXHAUSTED_PROGRAM);
    buffer_append(&module->texts, text);
    return (Text){(uint32_t)offset, (uint32_t)text.length};
}

Slice module_text(const Module *module, Text text) {
    return slice_range(buffer_slice(&module->texts), text.offset, (size_t)text.offset + text.length);
}

size_t module_count_registers(const Module *module, OperandKind kind) {
    size_t count = STACK_REGISTERS;
    VECTOR_EACH(instruction, module->code) {
        const char *operands = opcode_info[instruction->opcode].operands;
        for (size_t i = 0; operands[i]; i++)
            if (operands[i] == (char)kind) count = MAX(count, (size_t)*narrow_operand(instruction, i) + 1);
    }
    return count;
}

bool *module_find_targets(const Module *module) {
    bool *targets = memory_allocate(module->code.count + 1, sizeof *targets);
    VECTOR_EACH(instruction, module->code) {
        if (has_label(instruction->opcode)) targets[instruction->a] = true;
    }
    return targets;
}

bool module_has_only_integers(const Module *module) {
    VECTOR_EACH(instruction, module->code) {
        if (kind_of(instruction->opcode) == KIND_RATIO || kind_of(instruction->opcode) == KIND_STEPPED)
            return false;
    }
    return !module->box;
}

void module_strip(Module *module) {
    module->has_positions = false;
    VECTOR_FREE(module->file_name);
    VECTOR_FREE(module->source);
    VECTOR_FREE(module->names);
    VECTOR_FREE(module->cells);
    notes_free(&module->notes);
    VECTOR_FREE(module->language.name);
}

void module_free(Module *module) {
    module_strip(module);
    VECTOR_FREE(module->code);
    VECTOR_FREE(module->positions);
    VECTOR_FREE(module->texts);
    VECTOR_FREE(module->error_banner);
    VECTOR_EACH(stored, module->stored) VECTOR_FREE(stored->bytes);
    VECTOR_FREE(module->stored);
    codebox_free(module->box);
    module->box = NULL;
}
