/* The commands `break` and `delete`. */
#pragma once

#include "vm/command/session.h"
#include "vm/machine.h"

/* These take a place as the user typed it, which may be empty, and append their answer. */
void break_add(Places *places, const Machine *vm, const char *place, Buffer *out);
void break_delete(Places *places, const Machine *vm, const char *place, Buffer *out);
