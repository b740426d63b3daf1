/* Joins a machine to its input and to standard output. Both exit if they fail. */
#pragma once

#include "vm/command/session.h"
#include "vm/machine.h"

/* Opens the file that --input names. With NULL, the input is what a program stores, or else standard input.
 */
void streams_choose_input(const char *path);

/* The session may be NULL. Otherwise the input that it has kept comes first, and it keeps the rest. */
void streams_connect_input(Machine *vm, Session *session);
void streams_connect(Machine *vm, Session *session);

/* While `signals_interrupted` is set, a read calls this in place of waiting. It need not return. */
void streams_on_interrupt(void (*handler)(void *context), void *context);
