/* Finds the bytecode to run: in a file, handed over by `esoc --run`, or inside this executable. */
#pragma once

#include "common/bytecode/module.h"

/* For a native executable. Nothing means that there is none. */
void load_from_memory(Slice bytecode);

/* Whether esoc built a program into this executable. */
bool is_self_contained(void);

/* `path` may be NULL. Exits if there is no bytecode, or it is not sound. */
void load_module(const char *path, Module *module);
