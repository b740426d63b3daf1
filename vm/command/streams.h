/* Joins a machine to standard input and output. Both exit if they fail. */
#pragma once

#include "vm/machine.h"

void streams_connect(Machine *vm);

/* While `signals_interrupted` is set, a read calls this in place of waiting. It need not return. */
void streams_on_interrupt(void (*handler)(void *context), void *context);
