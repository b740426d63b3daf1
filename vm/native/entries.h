/* Which entries to native code are still open. When a write to the codebox drops a path, so close all the
 * entries from which native code could get to it without asking. */
#pragma once

#include "common/bytecode/native.h"
#include "vm/machine.h"

typedef struct {
    uint32_t *by_address;             /* As NativeMachine.entry_at. */
    const NativeFunction **functions; /* By address too. */
    uint32_t size, open;
    WordMap landings; /* As NativeMachine has them. */
} EntryTable;

/* Call it just after the survey. */
const EntryTable *entries_open(Machine *vm, const NativeProgram *program);

/* The function that starts where the machine stands, if there is one and it has somewhere to return to. */
static inline const NativeFunction *entries_function_at(const EntryTable *table, const Machine *vm) {
    return vm->pc < table->size && vm->calls.top != vm->calls.start ? table->functions[vm->pc] : NULL;
}
