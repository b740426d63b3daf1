/* What native code sees of the machine, and what it calls. */
#pragma once

#include "common/bytecode/native.h"
#include "vm/machine.h"

void services_connect(Machine *vm, const NativeProgram *program, const uint32_t *entries);

/* Before and after each stay in native code. The second takes what that returned, and sets `pc`. It returns
 * whether the instruction there must be stepped. */
void services_publish(void);
bool services_collect(uint64_t left);
