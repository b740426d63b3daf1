/* esovm_inspect. It works in an arena of its own, so that looking changes nothing, and fails harmlessly. */
#include "common/codebox/lower.h"
#include "common/numbers/numeral.h"
#include "library/machine.h"

typedef struct {
    const esovm_machine *machine;
    esovm_visitor *visitor;
    void *user;
    size_t most_digits;
    Buffer place, value;
    fenv_t host;
} Listing;

/* Shows the item that has been written, and tells whether to go on. */
static bool show(Listing *listing) {
    const char *place = buffer_string(&listing->place), *value = buffer_string(&listing->value);
    listing->place.count = listing->value.count = 0;
    return_to_host(&listing->host);
    int verdict = listing->visitor(listing->user, place, value);
    leave_host(&listing->host);
    return verdict == 0;
}

static void append_number(const Listing *listing, Buffer *out, Value value) {
    if (listing->most_digits == SIZE_MAX)
        numeral_append(out, value);
    else
        numeral_append_start(out, value, listing->most_digits);
}

static bool show_number(Listing *listing, Value value) {
    append_number(listing, &listing->value, value);
    return show(listing);
}

static void list_stacks(void *context) {
    Listing *listing = context;
    const Machine *vm = listing->machine->vm;
    for (size_t below = 0; below <= vm->stack.frames.count; below++) {
        StackView view = stack_view(&vm->stack, vm->stack.frames.count - below, vm->registers);
        while (view.top > view.base) {
            buffer_printf(&listing->place, "%zu", below);
            if (!show_number(listing, *--view.top)) return;
        }
    }
}

static void list_registers(void *context) {
    Listing *listing = context;
    const Machine *vm = listing->machine->vm;
    for (size_t below = 0; vm->box && below <= vm->stack.frames.count; below++) {
        const Value *registers =
            stack_view(&vm->stack, vm->stack.frames.count - below, vm->registers).registers;
        buffer_printf(&listing->place, "%zu", below);
        if (registers[HOLDS_VALUE]) append_number(listing, &listing->value, registers[HELD_VALUE]);
        if (!show(listing)) return;
    }
}

static bool show_variable(Listing *listing, const RegisterName *name, bool with_type) {
    static const char *const types[] = {[NAMED_NUMBER] = "number",
                                        [NAMED_CHARACTER] = "character",
                                        [NAMED_FLOAT] = "float",
                                        [NAMED_FLAG] = "flag"};
    const Machine *vm = listing->machine->vm;
    if (!has_register(vm, name)) return true;
    buffer_append(&listing->place, module_text(vm->module, name->name));
    if (with_type) buffer_printf(&listing->place, " (%s)", types[name->kind]);
    if (name->kind == NAMED_FLOAT) {
        numeral_append_real(&listing->value, vm->floats[name->index]);
        return show(listing);
    }
    Value value = vm->registers[name->index];
    return show_number(listing, name->kind == NAMED_FLAG ? small(!value) : value);
}

static void list_variables(void *context) {
    Listing *listing = context;
    const esovm_machine *machine = listing->machine;
    const Module *module = machine->vm->module;
    Variables variables = machine->variables;
    if (!variables.vm) variables_init(&variables, machine->vm);
    for (size_t i = 0; i < module->names.count;) {
        const RegisterName *first = &module->names.items[i];
        Variable variable = variables_next(&variables, first);
        i = (size_t)(variable.end - module->names.items);
        if (variable.latest && !show_variable(listing, variable.latest, false)) return;
        for (const RegisterName *name = first; !variable.latest && machine->has_gaps && name < variable.end;
             name++)
            if (!show_variable(listing, name, variable.end - first > 1)) return;
    }
    VECTOR_EACH(cells, module->cells) {
        buffer_append(&listing->place, module_text(module, cells->name));
        append_cells(&listing->value, machine->vm, cells, listing->most_digits);
        if (!show(listing)) return;
    }
}

static void list_heap(void *context) {
    Listing *listing = context;
    const Heap *heap = &listing->machine->vm->heap;
    Values addresses = {0};
    heap_list(heap, &addresses);
    VECTOR_EACH(address, addresses) {
        append_number(listing, &listing->place, *address);
        if (!show_number(listing, heap_load(heap, *address))) return;
    }
}

static void list_codebox(void *context) {
    Listing *listing = context;
    ListedCells cells = {0};
    if (listing->machine->vm->box) codebox_list(listing->machine->vm->box, &cells);
    VECTOR_EACH(cell, cells) {
        append_number(listing, &listing->place, cell->x);
        VECTOR_PUSH(listing->place, ',');
        append_number(listing, &listing->place, cell->y);
        if (!show_number(listing, cell->value)) return;
    }
}

static void list_calls(void *context) {
    Listing *listing = context;
    const Machine *vm = listing->machine->vm;
    for (size_t frame = 0; frame < machine_call_depth(vm); frame++) {
        Position position = machine_position(vm, machine_caller(vm, frame));
        buffer_printf(&listing->place, "%u:%u", position.line, position.column);
        if (position.line)
            buffer_append(&listing->value, notes_find(&vm->module->notes, NOTE_INSTRUCTION, position));
        if (!show(listing)) return;
    }
}

esovm_status esovm_inspect(esovm_machine *machine, esovm_part part, esovm_visitor *visitor, void *user) {
    return esovm_inspect_briefly(machine, part, SIZE_MAX, visitor, user);
}

esovm_status esovm_inspect_briefly(esovm_machine *machine, esovm_part part, size_t most_digits,
                                   esovm_visitor *visitor, void *user) {
    static void (*const listers[])(void *) = {
        [ESOVM_STACKS] = list_stacks, [ESOVM_REGISTERS] = list_registers, [ESOVM_VARIABLES] = list_variables,
        [ESOVM_HEAP] = list_heap,     [ESOVM_CODEBOX] = list_codebox,     [ESOVM_CALLS] = list_calls,
    };
    if (machine->busy || machine->is_broken || (size_t)part >= COUNT_OF(listers)) return ESOVM_INVALID;
    Arena arena;
    arena_open(&arena, machine->arena.memory.limit);
    machine->busy = true;
    Listing listing = {machine, visitor, user, .most_digits = most_digits};
    Exhaustion exhaustion = handle_try(&arena, &listing.host, listers[part], &listing);
    machine->busy = false;
    arena_close(&arena);
    return exhaustion ? ESOVM_NO_MEMORY : ESOVM_OK;
}
