#include "vm/variables.h"

#include "common/numbers/numeral.h"

void variables_init(Variables *variables, const Machine *vm) {
    *variables = (Variables){vm, memory_allocate(vm->register_count, sizeof(uint64_t)),
                             memory_allocate(vm->float_count, sizeof(uint64_t)), 0, false};
}

void variables_note(Variables *variables, const Instruction *instruction) {
    if (instruction->opcode == OP_SET) variables->written[instruction->a] = ++variables->clock;
    if (opcode_info[instruction->opcode].class == CLASS_FLOAT)
        variables->float_written[instruction->a] = ++variables->clock;
}

void variables_forget(Variables *variables) {
    variables->has_gaps = true;
    memset(variables->written, 0, variables->vm->register_count * sizeof(uint64_t));
    memset(variables->float_written, 0, variables->vm->float_count * sizeof(uint64_t));
}

bool has_register(const Machine *vm, const RegisterName *name) {
    return name->index < (name->kind == NAMED_FLOAT ? vm->float_count : vm->register_count);
}

static uint64_t written_at(const Variables *variables, const RegisterName *name) {
    bool real = name->kind == NAMED_FLOAT;
    if (!has_register(variables->vm, name)) return 0;
    if (name->kind == NAMED_FLAG) return 1;
    return (real ? variables->float_written : variables->written)[name->index];
}

Variable variables_next(const Variables *variables, const RegisterName *first) {
    const Module *module = variables->vm->module;
    Variable variable = {module_text(module, first->name), first, .end = first};
    /* The registers of one variable are listed together. */
    for (; variable.end < module->names.items + module->names.count &&
           slices_equal(module_text(module, variable.end->name), variable.name);
         variable.end++)
        if (written_at(variables, variable.end) > written_at(variables, variable.latest))
            variable.latest = variable.end;
    bool is_sole = variables->has_gaps && variable.end == first + 1 && has_register(variables->vm, first);
    if (!is_sole && !written_at(variables, variable.latest)) variable.latest = NULL;
    return variable;
}

void append_cells(Buffer *out, const Machine *vm, const CellName *cells, size_t most_digits) {
    enum { MOST_LISTED = 32 };
    if (cells->size != 1) VECTOR_PUSH(*out, '[');
    for (uint32_t i = 0; i < MIN(cells->size, MOST_LISTED); i++) {
        if (i) VECTOR_PUSH(*out, ' ');
        numeral_append_start(out, heap_load(&vm->heap, small(cells->address + i)), most_digits);
    }
    if (cells->size > MOST_LISTED) buffer_printf(out, " (%u more)", cells->size - MOST_LISTED);
    if (cells->size != 1) VECTOR_PUSH(*out, ']');
}
