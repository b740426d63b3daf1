#include "vm/native/assumptions.h"

bool variables_are_in_bounds(const Machine *vm, const Assumptions *assumptions) {
    bool all = true;
    for (uint32_t i = 0; i < assumptions->variable_count; i++) {
        uint32_t cell = assumptions->variables[i].cell;
        all &= interval_has(assumptions->variables[i].values,
                            cell < FIRST_REGISTER_CELL ? vm->heap.dense[cell]
                                                       : vm->registers[cell - FIRST_REGISTER_CELL]);
    }
    return all;
}

static bool fits(const Assumptions *assumptions, Value address, Value value) {
    return interval_has(assumptions->heap, value) || is_variable(assumptions->computed, address);
}

typedef struct {
    const Assumptions *assumptions;
    bool all_fit;
} Scan;

static void scan_cells(void *context, Value first, const Value *cells, uint64_t count) {
    Scan *scan = context;
    for (uint64_t i = 0; i < count && scan->all_fit; i++)
        if (cells[i] && !fits(scan->assumptions, first + small((int64_t)i), cells[i])) scan->all_fit = false;
}

bool heap_is_in_bounds(const Machine *vm, const Assumptions *assumptions) {
    Scan scan = {assumptions, true};
    if (!is_any(assumptions->heap)) heap_visit(&vm->heap, scan_cells, &scan);
    return scan.all_fit;
}

bool is_about_to_leave_bounds(const Machine *vm, const Assumptions *assumptions) {
    return vm->module->code.items[vm->pc].opcode == OP_STORE && stack_depth(&vm->stack) >= 2 &&
           !is_any(assumptions->heap) && !fits(assumptions, vm->stack.top[-2], vm->stack.top[-1]);
}
