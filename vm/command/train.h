/* esovm's part in `esoc --train`. */
#pragma once

#include "common/command/status.h"
#include "vm/machine.h"

/* The path of one of the files of training.h, or NULL unless esoc has asked for a training run. */
const char *train_file(const char *name);

/* Runs the machine with its output discarded, and adds what it learns to the record. */
Status train(Machine *vm, const Program *program);
