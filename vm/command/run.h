/* What a single run and each run of a comparison share: how the options set it up, and how it has ended. */
#pragma once

#include "common/command/run_options.h"
#include "common/command/summary.h"
#include "vm/machine.h"

/* A machine with its seed, its first stack and its limits on work and output. Exits if a value is refused. */
Machine *run_prepare(const Program *program, const RunOptions *options);

/* For a machine that has stopped for good. After a limit, it puts the message in the machine. */
RunStatus run_conclude(Machine *vm, const RunOptions *options);

Figures run_measure(const Machine *vm, uint64_t start_time);

/* Where the run failed. */
Whereabouts run_fault(const Machine *vm);
