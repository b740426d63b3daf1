#include "vm/inspect/naming.h"

#include "common/codebox/lower.h"
#include "common/numbers/numeral.h"
#include "vm/follow.h"

static Value cell_at(const Codebox *box, Position position) {
    return codebox_get(box, small(position.column - 1), small((int64_t)position.line - box->first_line));
}

Slice source_name_at(const Machine *vm, Position position) {
    if (!position.line) return slice_of("");
    if (vm->box) position = (Position){0, command_of(vm->box, cell_at(vm->box, position))};
    return notes_find(&vm->module->notes, NOTE_INSTRUCTION, position);
}

/* No command pushes its own code. */
static bool pushes_its_cell(const Machine *vm, uint32_t pc, Position position) {
    const Instruction *instruction = &vm->module->code.items[pc];
    if (instruction->opcode == OP_NOP && same_position(machine_position(vm, pc + 1), position)) instruction++;
    return instruction->opcode == OP_PUSH && instruction->value == cell_at(vm->box, position);
}

bool append_source_name(Buffer *out, const Machine *vm, uint32_t pc) {
    Position position = machine_position(vm, pc + is_inner_mark(vm, pc));
    if (vm->box && position.line && vm->module->notes.lists[NOTE_INSTRUCTION].count &&
        pushes_its_cell(vm, pc, position)) {
        buffer_printf(out, "push ");
        numeral_append_abridged(out, cell_at(vm->box, position));
        buffer_printf(out, " (in a string)");
        return true;
    }
    Slice name = source_name_at(vm, position);
    buffer_append(out, name);
    return name.length;
}

void append_code_position(Buffer *out, const Machine *vm, uint32_t pc, bool with_file) {
    Position position = machine_position(vm, pc);
    Document document = module_document(vm->module);
    if (position.line)
        document_append_position(out, &document, position, with_file && document.name.length);
    else
        buffer_printf(out, "L%u", pc);
}

const Note *subroutine_called(const Machine *vm, uint32_t pc) {
    return latest_note(&vm->module->notes, NOTE_SUBROUTINE,
                       machine_position(vm, vm->module->code.items[pc].a));
}
