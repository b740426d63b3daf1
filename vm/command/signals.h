/* Ending a run from outside: the time limit, Ctrl-C and the like. The handlers write the pending output and
 * end the process themselves, so fast code never polls, and a long GMP call stops too. */
#pragma once

#include "vm/machine.h"

/* As machine_run. Where signals cannot interrupt, it runs in slices and looks for them. */
Stop signals_run(Machine *vm, Engine *engine, void *context);

/* Drains the output to standard output in a way that the handlers can bear, or exits. */
void signals_write_output(Output *output);

/* Until this is called, a signal ends the process with no word. */
void signals_catch(void);

/* NULL ends the protection. */
void signals_protect_output(Output *output);
void signals_limit_time(double seconds);

/* Has the handlers write what this returns, before any message of their own. It must not allocate. */
void signals_add_last_words(Slice (*last_words)(void *context), void *context);

/* Set by a signal that an engine has asked to see. */
extern SignalFlag signals_interrupted;

/* For an engine that looks at `signals_interrupted` between steps. It gets a moment to stop by itself, and
 * must then call signals_finish. With `pausing`, Ctrl-C sets the flag and ends nothing. */
void signals_ask_first(bool pausing);
bool signals_ending(void);

/* Ends the process as the signal would have, with `report` in place of the last words. */
_Noreturn void signals_finish(Slice report);

/* For a process that must end at once, in whatever state. */
void signals_save_output(void);
