#include "vm/follow.h"

#include "vm/step.h"

void follow_every_cell(Machine *vm) {
    if (!vm->box || !vm->box->footprint.count || vm->paths.every_cell) return;
    paths_drop_all(&vm->paths);
    vm->paths.every_cell = true;
    vm->pc = machine_enter_site(vm, 0);
}

bool is_inner_mark(const Machine *vm, uint32_t pc) {
    if (vm->module->code.items[pc].opcode != OP_NOP || vm->box || !pc) return false;
    Position around = machine_position(vm, pc - 1);
    return around.line && same_position(around, machine_position(vm, pc + 1)) &&
           !same_position(around, machine_position(vm, pc));
}

bool begins_source_instruction(Follower *follower, const Machine *vm) {
    if (is_inner_mark(vm, vm->pc)) {
        *follower = (Follower){vm->pc, machine_position(vm, vm->pc + 1)};
        return false;
    }
    Position position = machine_position(vm, vm->pc);
    bool by_cell = vm->paths.every_cell;
    if (by_cell && vm->module->code.items[vm->pc].opcode != OP_NOP) return false;
    bool begins = by_cell || !vm->module->has_positions || vm->pc <= follower->pc ||
                  !same_position(position, follower->position);
    *follower = (Follower){vm->pc, position};
    return begins && (position.line || !vm->module->has_positions);
}
