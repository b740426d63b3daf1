/* What a handler calls when its values are not small, or its cell is not at hand. These are out of line
 * so that the handlers stay a few instructions long. They take the stack pointer because they may
 * collect, and `ip` or their extras to find the source position of an error. */
#pragma once

#include "vm/machine.h"

#define SLOW __attribute__((noinline))

/* In the accumulator, stands for what is in the float accumulator. No number has this form: it would be
 * whole. */
#define UNPACKED ((Value)-1)

SLOW Value slow_compute(Machine *vm, const char *sp, const Word *ip, unsigned opcode, Value a, Value b);
SLOW Value slow_real(Machine *vm, const char *sp, const Word *ip, Opcode opcode, Value a, Value b,
                     double unpacked);
SLOW Value slow_linear(Machine *vm, const char *sp, const Linear *linear, Value a);
SLOW Value slow_multiply_modulo(Machine *vm, const char *sp, const Modular *modular, Value a, Value b);
SLOW unsigned slow_outcome(Value a, Value b);

SLOW Value slow_load(Machine *vm, const char *sp, const Address *at, Value address);
SLOW Value slow_increase(Machine *vm, const char *sp, const Increase *by, Value address);
SLOW Value slow_box_get(Machine *vm, const char *sp, Value x, Value y);
SLOW Value slow_serve(Machine *vm, const char *sp, const Request *request, Value argument);

/* These three keep the accumulator's value alive, and return it. */
SLOW Value slow_write(Machine *vm, const char *sp, const Service *service, Value value, Value accumulator);
SLOW Value slow_store(Machine *vm, const char *sp, const Address *at, Value address, Value value,
                      Value accumulator);
SLOW Value slow_box_put(Machine *vm, const char *sp, Value x, Value y, Value value, Value accumulator);

/* Runs one instruction plainly, on a machine that is in order. Returns whether the loop may look for a root.
 */
SLOW bool slow_step(Machine *vm, uint32_t pc);

/* The same for an instruction that is sure to fail. */
SLOW _Noreturn void slow_fail(Machine *vm, uint32_t pc);

/* Makes room on the stack, and returns where the stack pointer now is. */
SLOW char *slow_reserve(Machine *vm, char *sp);
