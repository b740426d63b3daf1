#include "compiler/passes/passes.h"

static bool *find_reachable(const Module *module) {
    uint32_t size = module_size(module);
    bool *reached = memory_allocate((size_t)size + 1, sizeof *reached);
    Indexes pending = {0};
    VECTOR_PUSH(pending, 0);
    while (pending.count) {
        for (uint32_t at = VECTOR_POP(pending); at < size && !reached[at]; at++) {
            const Instruction *instruction = &module->code.items[at];
            reached[at] = true;
            if (has_label(instruction->opcode)) VECTOR_PUSH(pending, instruction->a);
            for (uint32_t i = 1; instruction->opcode == OP_JUMP_TABLE && i <= instruction->a; i++)
                VECTOR_PUSH(pending, at + i);
            if (opcode_info[instruction->opcode].class == CLASS_FINAL) break;
        }
    }
    VECTOR_FREE(pending);
    return reached;
}

void remove_dead_code(Module *module) {
    uint32_t size = module_size(module);
    Instruction *code = module->code.items;
    bool *kept = find_reachable(module);
    for (uint32_t at = size, next_kept = size; at-- > 0;) {
        bool falls_through = code[at].opcode == OP_JUMP && code[at].a > at && code[at].a <= next_kept;
        kept[at] &= code[at].opcode != OP_NOP && !falls_through;
        if (kept[at]) next_kept = at;
    }

    uint32_t *new_address = memory_resize(NULL, (size_t)size + 1, sizeof *new_address), count = 0;
    for (uint32_t at = 0; at <= size; at++) {
        new_address[at] = count;
        if (!kept[at]) continue;
        code[count] = code[at];
        module->positions.items[count++] = module->positions.items[at];
    }
    module->code.count = module->positions.count = count;
    VECTOR_EACH(instruction, module->code) {
        if (has_label(instruction->opcode)) instruction->a = new_address[instruction->a];
    }
    memory_free(new_address);
    memory_free(kept);
}
