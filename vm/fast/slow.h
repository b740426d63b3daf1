/* What a handler calls when its values are not small, or its cell is not at hand. These are out of line
 * so that the handlers stay a few instructions long. They take the stack pointer because they may
 * collect, and `ip` to find the source position of an error. */
#pragma once

#include "vm/machine.h"

#define SLOW __attribute__((noinline))

SLOW Value slow_compute(Machine *vm, const char *sp, const Word *ip, Opcode opcode, Value a, Value b);
SLOW unsigned slow_outcome(Value a, Value b);
SLOW Value slow_load(Machine *vm, const char *sp, const Word *ip, Value address, Value offset);
SLOW Value slow_box_get(Machine *vm, const char *sp, Value x, Value y);
SLOW Value slow_serve(Machine *vm, const char *sp, uint32_t pc, Value argument);

/* These three keep the accumulator's value alive. The stores return whether translated code is now stale. */
SLOW void slow_write_char(Machine *vm, const char *sp, uint32_t pc, Value value, Opcode rounding,
                          Value accumulator);
SLOW bool slow_store(Machine *vm, const char *sp, const Word *ip, Value address, Value value,
                     Value accumulator);
SLOW bool slow_box_put(Machine *vm, const char *sp, Value x, Value y, Value value, Value accumulator);

/* Runs one instruction plainly, on a stack that is in order, and returns where to go on. */
Word *slow_step(Machine *vm, char *sp, uint32_t pc);

/* Makes room on the stack, and returns where the stack pointer now is. */
SLOW char *slow_reserve(Machine *vm, char *sp);
