/* One bytecode instruction at a time. This defines what each opcode means; translated code only ever
 * gets the same result sooner. */
#pragma once

#include "vm/machine.h"

/* Runs the instruction at `pc`. Returns whether it sent control anywhere but straight on. */
bool machine_step(Machine *vm);

/* Pays up to `budget` for the instruction that has been deferred. If that settles it, runs it and returns
 * true. */
bool machine_pay_and_step(Machine *vm, uint64_t budget);

/* The engine of -O0. */
void run_plain(Machine *vm, void *unused);

/* Runs an instruction of class CLASS_SERVICE, at `pc`, apart from the stack. A read of an integer fails by
 * setting the message and returning a fault, so that native code can first unwind its calls. */
Value machine_serve(Machine *vm, const Instruction *instruction, Value argument);

/* Returns whether the running code may now be wrong, and the program must go on from the put's site. */
bool machine_box_put(Machine *vm, Value x, Value y, Value value);
Value machine_box_get(const Machine *vm, Value x, Value y);

/* The address of the code for a site of the codebox. */
uint32_t machine_enter_site(Machine *vm, uint32_t site);
