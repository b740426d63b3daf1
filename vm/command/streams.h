/* Joins a machine to standard input and output. Both exit if they fail. */
#pragma once

#include "vm/command/session.h"
#include "vm/machine.h"

/* The session may be NULL. Otherwise the input that it has kept comes first, and it keeps the rest. */
void streams_connect(Machine *vm, Session *session);

/* While `signals_interrupted` is set, a read calls this in place of waiting. It need not return. */
void streams_on_interrupt(void (*handler)(void *context), void *context);
