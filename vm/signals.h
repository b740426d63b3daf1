/* Ending a run from outside: the time limit, Ctrl-C and the like. The handlers write the pending
 * output and end the process themselves, so the running code never polls, and a long GMP call stops too. */
#pragma once

#include "vm/output.h"

/* NULL ends the protection. */
void signals_protect_output(Output *output);
void signals_limit_time(double seconds);

/* Makes Ctrl-C set the flag instead of ending the run. */
void signals_divert_interrupt(volatile sig_atomic_t *flag);
