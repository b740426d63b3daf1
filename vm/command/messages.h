/* What esovm says on standard error about the program that it runs. */
#pragma once

#include "common/command/report.h"
#include "vm/machine.h"

/* Flushes the output. Returns true, once for each line, if that leaves a line unfinished in the place where
 * standard error goes too. */
bool messages_need_new_line(Machine *vm);

void messages_warn(Machine *vm, const char *message);

/* Appends the warnings that `esoc --run` held back, but for one that came true as the run's error. */
void messages_append_foreseen(Buffer *out, const Machine *vm);

/* Appends why the run failed. */
void messages_append_failure(Buffer *out, Machine *vm);
