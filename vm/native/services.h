/* What native code sees of the machine, and what it calls. */
#pragma once

#include "vm/native/entries.h"

void services_connect(Machine *vm, const NativeProgram *program, const EntryTable *table);

/* These run native code until it leaves, and set `pc`. They return whether the instruction there must be
 * stepped. */
bool services_run_region(uint32_t entry);
bool services_run_function(const NativeFunction *function);
