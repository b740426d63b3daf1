/* Puts -v, -s, --input and --about into bytecode. These exit if they cannot. */
#pragma once

#include "compiler/command/settings.h"

Module read_module(const char *name, Slice bytecode);

/* The stack, the input and the description each replace what the file has, if they are given. */
Slice store_values(const Settings *settings, const char *name, Slice bytecode);
