#include "vm/breakpoints.h"

#include "vm/follow.h"

static Key key_of(Position place) {
    return (Key){small(place.line), small(place.column), 0};
}

static bool has(const Breakpoints *breakpoints, Position place) {
    return table_find(&breakpoints->places, key_of(place));
}

static bool covers(const Breakpoints *breakpoints, uint32_t pc) {
    Position position = machine_position(breakpoints->vm, pc);
    return position.line && (has(breakpoints, position) || has(breakpoints, (Position){position.line, 0}));
}

Position breakpoints_resolve(const Machine *vm, Position wanted) {
    if (!vm->module->has_positions || !wanted.line) return (Position){0};
    /* Any cell may come to run. */
    if (vm->box) return wanted.line < vm->box->first_line ? (Position){vm->box->first_line, 0} : wanted;
    /* Of a line's instructions the first to run is taken, which in Wordy is an argument. */
    Position next = {0};
    VECTOR_EACH(position, vm->module->positions) {
        if (same_position(*position, wanted)) return wanted;
        if (!comes_before(*position, wanted) && (!next.line || position->line < next.line)) next = *position;
    }
    return (Position){next.line, wanted.column ? next.column : 0};
}

void breakpoints_set(Breakpoints *breakpoints, const Position *places, size_t count) {
    bool had_any = breakpoints->places.count;
    breakpoints_disarm(breakpoints);
    table_free(&breakpoints->places);
    for (size_t i = 0; i < count; i++)
        if (places[i].line) table_find_or_add(&breakpoints->places, key_of(places[i]));
    breakpoints->has_found_traps = false;
    breakpoints->first_on_line = breakpoints->previous;
    /* Translated code has the old traps in it, and runs through the new. */
    if (had_any || count) breakpoints->vm->cache.staleness = ALL_DROPPED;
}

bool breakpoints_reached(Breakpoints *breakpoints) {
    const Machine *vm = breakpoints->vm;
    Position position = machine_position(vm, vm->pc);
    uint32_t marked_line = breakpoints->marked_line;
    breakpoints->marked_line = is_inner_mark(vm, vm->pc) ? position.line : 0;
    if (breakpoints->marked_line)
        return position.line != marked_line ? covers(breakpoints, vm->pc) : has(breakpoints, position);
    bool is_arriving =
        position.line != breakpoints->previous.line ||
        (vm->box ? same_position(position, breakpoints->first_on_line) : vm->pc <= breakpoints->previous_pc);
    if (is_arriving) breakpoints->first_on_line = position;
    breakpoints->previous = position;
    breakpoints->previous_pc = vm->pc;
    return has(breakpoints, position) || (is_arriving && has(breakpoints, (Position){position.line, 0}));
}

bool breakpoints_cover(const Breakpoints *breakpoints) {
    return covers(breakpoints, breakpoints->vm->pc);
}

static void find_traps(Breakpoints *breakpoints, uint32_t from) {
    const Machine *vm = breakpoints->vm;
    for (uint32_t pc = from; pc < module_size(vm->module); pc++) {
        const Instruction *instruction = &vm->module->code.items[pc];
        /* A case is an operand of its table. */
        bool may_begin =
            vm->paths.every_cell ? instruction->opcode == OP_NOP : instruction->opcode != OP_CASE;
        if (may_begin && covers(breakpoints, pc)) VECTOR_PUSH(breakpoints->traps, (Trap){pc, *instruction});
    }
}

static void set_traps(Breakpoints *breakpoints, size_t first) {
    for (size_t i = first; i < breakpoints->traps.count; i++)
        breakpoints->vm->module->code.items[breakpoints->traps.items[i].pc] = TRAP;
}

/* The new path may be at the addresses of paths that are all forgotten. */
static void on_lowered(void *listener, uint32_t entry) {
    Breakpoints *breakpoints = listener;
    while (breakpoints->traps.count && VECTOR_LAST(breakpoints->traps).pc >= entry)
        breakpoints->traps.count--;
    size_t first = breakpoints->traps.count;
    find_traps(breakpoints, entry);
    set_traps(breakpoints, first);
}

void breakpoints_arm(Breakpoints *breakpoints) {
    Machine *vm = breakpoints->vm;
    breakpoints->previous = (Position){0};
    breakpoints->marked_line = 0;
    if (breakpoints->is_armed || !breakpoints->places.count) return;
    /* A codebox's code may have changed while it was stepped. */
    if (!breakpoints->has_found_traps || vm->box) {
        breakpoints->traps.count = 0;
        find_traps(breakpoints, 0);
    }
    set_traps(breakpoints, 0);
    breakpoints->is_armed = breakpoints->has_found_traps = true;
    vm->paths.on_lowered = on_lowered;
    vm->paths.lowering_listener = breakpoints;
}

void breakpoints_disarm(Breakpoints *breakpoints) {
    if (!breakpoints->is_armed) return;
    Module *module = breakpoints->vm->module;
    VECTOR_EACH(trap, breakpoints->traps) {
        if (trap->pc < module_size(module)) module->code.items[trap->pc] = trap->original;
    }
    breakpoints->is_armed = false;
    breakpoints->vm->paths.on_lowered = NULL;
}
