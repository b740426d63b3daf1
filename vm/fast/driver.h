/* The optimising engine. Code runs one instruction at a time until it has been reached a few times, and
 * is then translated, so start-up code and paths never taken cost no translation. */
#pragma once

#include "vm/machine.h"

void run_fast(Machine *vm, void *unused);

/* Call it after STOP_FAILED, in the machine's account. A read that failed in translated code is taken back.
 */
void rewind_failed_read(Machine *vm);

/* For an `input.read` that has nothing yet, or has gone on too long. Stops the run, on any engine, before the
 * instruction that reads. */
_Noreturn void stop_before_read(Machine *vm, Stop stop);
