/* The tools that look inside a run. Those that follow each step use an engine of their own, so the fast
 * one pays nothing for them. All write to standard error. */
#pragma once

#include "common/command/run_options.h"
#include "vm/command/session.h"
#include "vm/machine.h"

typedef struct Inspector Inspector;

/* The session is for --debug, and otherwise NULL. */
Inspector *inspector_new(Machine *vm, const RunOptions *options, Session *session);
bool inspector_needs_every_step(const Inspector *inspector);
void inspector_run(Inspector *inspector);

/* Says how the run ended, shows what was asked for, and frees the inspector. After a signal, it ends the
 * process. */
void inspector_finish(Inspector *inspector);
