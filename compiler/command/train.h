/* `--train`: has esovm run the program on each input. */
#pragma once

#include "common/command/training.h"
#include "compiler/command/settings.h"

/* Exits if an input cannot be read, or esovm cannot be run. */
void train_on_inputs(const Settings *settings, Slice bytecode, bool has_codebox, Training *training);
