/* Which entries to native code are still open. When a write to the codebox drops a path, so close all the
 * entries from which native code could get to it without asking. */
#pragma once

#include "common/bytecode/native.h"
#include "vm/machine.h"

typedef struct {
    uint32_t *by_address; /* As NativeMachine.entries. */
    uint32_t size, open;
} EntryTable;

/* Call it just after the survey. */
const EntryTable *entries_open(Machine *vm, const NativeProgram *program);
