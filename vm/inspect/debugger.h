/* --debug and --tick. Commands come from the terminal, so the program keeps its standard input. */
#pragma once

#include "common/command/run_options.h"
#include "vm/command/session.h"
#include "vm/machine.h"

typedef struct Debugger Debugger;

Debugger *debugger_new(Machine *vm, const RunOptions *options, Session *session);

/* Called before each source instruction. */
void debugger_before_step(Debugger *debugger);
void debugger_at_mark(Debugger *debugger);

/* Whether, after that, the fast engine may run until it comes to a trap. If so, call the second when it
 * stops. */
bool debugger_lets_go(Debugger *debugger);
void debugger_takes_over(Debugger *debugger);

/* Shows where the program is, and takes commands until one lets it go on. */
void debugger_pause(Debugger *debugger);

/* Called before each bytecode instruction, to learn which variables exist, and as what type. */
void debugger_note_instruction(Debugger *debugger, const Instruction *instruction);

/* Lets the user look at the state that an error left. The debugger's memory goes with the run's arena. */
void debugger_finish(Debugger *debugger);
