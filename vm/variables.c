#include "vm/variables.h"

#include "common/command/terminal.h"
#include "common/numbers/numeral.h"
#include "vm/inspect/view.h"

void variables_init(Variables *variables, const Machine *vm) {
    *variables = (Variables){vm, memory_allocate(vm->register_count, sizeof(uint64_t)),
                             memory_allocate(vm->float_count, sizeof(uint64_t)), 0};
}

void variables_free(Variables *variables) {
    memory_free(variables->written);
    memory_free(variables->float_written);
}

void variables_note(Variables *variables, const Instruction *instruction) {
    if (instruction->opcode == OP_SET) variables->written[instruction->a] = ++variables->clock;
    if (opcode_info[instruction->opcode].class == CLASS_FLOAT)
        variables->float_written[instruction->a] = ++variables->clock;
}

static uint64_t written_at(const Variables *variables, const RegisterName *name) {
    bool real = name->kind == NAMED_FLOAT;
    if (name->index >= (real ? variables->vm->float_count : variables->vm->register_count)) return 0;
    if (name->kind == NAMED_FLAG) return 1;
    return (real ? variables->float_written : variables->written)[name->index];
}

/* A sigil, such as Moon's &, may be left out. */
static bool is_wanted(Slice name, Slice wanted) {
    bool has_sigil = name.length > 1 && *name.bytes == '&';
    return !wanted.length || slices_equal(name, wanted) ||
           (has_sigil && slices_equal(slice_from(name, 1), wanted));
}

void variables_append(Buffer *out, const Variables *variables, Slice wanted) {
    const Module *module = variables->vm->module;
    size_t start = out->count;
    /* The registers of one variable are listed together. */
    for (size_t i = 0; i < module->names.count;) {
        const RegisterName *latest = &module->names.items[i];
        Slice name = module_text(module, latest->name);
        for (;
             i < module->names.count && slices_equal(module_text(module, module->names.items[i].name), name);
             i++)
            if (written_at(variables, &module->names.items[i]) > written_at(variables, latest))
                latest = &module->names.items[i];
        if (!is_wanted(name, wanted)) continue;
        if (written_at(variables, latest)) {
            view_named_register(out, variables->vm, latest);
        } else {
            terminal_append(out, name);
            buffer_printf(out, " is not set yet\n");
        }
    }
    if (out->count > start) return;
    /* Variables whose numbers are computed live in the heap. */
    Value address;
    if (!module->names.count && numeral_parse_integer(wanted, false, &address)) {
        buffer_printf(out, "heap[%.*s] = ", SLICE_ARGUMENTS(wanted));
        numeral_append_abridged(out, heap_load(&variables->vm->heap, address));
        VECTOR_PUSH(*out, '\n');
    } else {
        buffer_printf(out, module->names.count ? "no variable has that name\n"
                                               : "no named variables; try stack or heap\n");
    }
}
