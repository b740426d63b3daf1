/* Points each jump at the instruction where control would end up, past other jumps and nops, and past a test
 * of a constant that has just been pushed. */
#include "common/bytecode/compute.h"
#include "compiler/passes/passes.h"

static uint32_t passes_on_to(const Module *module, uint32_t at) {
    if (at == module_size(module)) return NONE;
    const Instruction *instruction = &module->code.items[at];
    return instruction->opcode == OP_JUMP ? instruction->a : instruction->opcode == OP_NOP ? at + 1 : NONE;
}

/* `ends` remembers each answer, plus 1, so that every chain is followed once. A cycle ends where it closes.
 */
static uint32_t final_target(const Module *module, uint32_t at, uint32_t *ends, Indexes *chain) {
    for (; !ends[at]; at = passes_on_to(module, at)) {
        ends[at] = at + 1;
        if (passes_on_to(module, at) == NONE) break;
        VECTOR_PUSH(*chain, at);
    }
    uint32_t end = ends[at];
    while (chain->count) ends[VECTOR_POP(*chain)] = end;
    return end - 1;
}

static void thread_constants(Module *module) {
    Instruction *code = module->code.items;
    for (uint32_t at = 0; at + 1 < module_size(module); at++) {
        uint32_t next = code[at + 1].opcode == OP_JUMP ? code[at + 1].a : at + 1;
        if (code[at].opcode != OP_PUSH || next == module_size(module) ||
            kind_of(code[next].opcode) != KIND_TEST)
            continue;
        code[at] = (Instruction){
            OP_JUMP, .a = is_taken(code[next].opcode, number_sign(code[at].value)) ? code[next].a : next + 1};
    }
}

void thread_jumps(Module *module) {
    thread_constants(module);
    uint32_t *ends = memory_allocate((size_t)module_size(module) + 1, sizeof *ends);
    Indexes chain = {0};
    VECTOR_EACH(instruction, module->code) {
        /* A call's target says which subroutine it is. */
        if (has_label(instruction->opcode) && instruction->opcode != OP_CALL)
            instruction->a = final_target(module, instruction->a, ends, &chain);
    }
    VECTOR_FREE(chain);
    memory_free(ends);
}
