/* Whether native code may be entered, as far as its Assumptions go. */
#pragma once

#include "common/bytecode/native.h"
#include "vm/machine.h"

bool variables_are_in_bounds(const Machine *vm, const Assumptions *assumptions);

/* This looks at every cell, so it is only for after the VM's turns. */
bool heap_is_in_bounds(const Machine *vm, const Assumptions *assumptions);

/* Whether the next instruction would put a value in the heap that is not. */
bool is_about_to_leave_bounds(const Machine *vm, const Assumptions *assumptions);
