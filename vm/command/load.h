/* Finds the bytecode to run: in a file, handed over by `esoc --run`, or inside this executable. */
#pragma once

#include "common/bytecode/module.h"

/* Whether `esoc --emit=exe` built a program into this executable. */
bool is_self_contained(void);

/* `path` may be NULL. Exits if there is no bytecode, or it is not sound. */
void load_module(const char *path, Module *module);
