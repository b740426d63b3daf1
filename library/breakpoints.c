/* esovm_set_breakpoints. */
#include "library/machine.h"

typedef struct {
    esovm_machine *machine;
    esovm_place *places;
    size_t count;
} Change;

/* Traps are written into the code, which other machines may be running. */
static void take_own_code(esovm_machine *machine) {
    const Module *shared = machine->vm->module;
    Module *own = &machine->own_module;
    if (shared == own) return;
    size_t count = shared->code.count;
    Instruction *code =
        memcpy(memory_resize(NULL, count, sizeof *code), shared->code.items, count * sizeof *code);
    *own = *shared;
    own->code.items = code;
    own->code.capacity = count;
    machine->vm->module = own;
}

static void set_breakpoints(void *context) {
    const Change *change = context;
    esovm_machine *machine = change->machine;
    if (!machine->has_run) follow_every_cell(machine->vm);
    if (change->count) take_own_code(machine);
    Position *resolved = memory_allocate(change->count, sizeof *resolved);
    for (size_t i = 0; i < change->count; i++) {
        esovm_place *place = &change->places[i];
        resolved[i] = breakpoints_resolve(machine->vm, (Position){place->line, place->column});
        *place = (esovm_place){resolved[i].line, resolved[i].column};
    }
    breakpoints_set(&machine->breakpoints, resolved, change->count);
    memory_free(resolved);
}

esovm_status esovm_set_breakpoints(esovm_machine *machine, esovm_place *places, size_t count) {
    return machine_attempt(machine, set_breakpoints, &(Change){machine, places, count});
}

size_t esovm_call_depth(const esovm_machine *machine) {
    return machine_call_depth(machine->vm);
}
