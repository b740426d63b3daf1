/* Runs a program partly as native code. common/bytecode/native.h says how the two halves meet. */
#pragma once

#include "common/bytecode/native.h"
#include "vm/machine.h"

/* The engine. Its context is the NativeProgram, and a process has only one. */
void run_native(Machine *vm, void *program);

typedef struct {
    uint64_t entries, steps;
} NativeCounts;

/* How often native code was entered, and how many instructions were stepped between. NULL if it was never
 * used. */
const NativeCounts *native_counts(void);
