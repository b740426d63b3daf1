/* The tools that look inside a run. Those that follow each step use an engine of their own, so the fast
 * one pays nothing for them. All write to standard error. */
#pragma once

#include "common/run_options.h"
#include "vm/machine.h"

typedef struct Inspector Inspector;

Inspector *inspector_new(Machine *vm, const RunOptions *options);
bool inspector_needs_every_step(const Inspector *inspector);
void run_inspected(Machine *vm, void *inspector);

/* Shows what was asked for at the end of the run, and frees the inspector. */
void inspector_finish(Inspector *inspector);
