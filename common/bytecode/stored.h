/* The stack, input and description that a file carries. */
#pragma once

#include "common/bytecode/module.h"

static inline bool fills_stack(StoredKind kind) {
    return kind <= STORED_TEXT;
}

/* Copies the bytes. */
void stored_add(StoredList *list, StoredKind kind, Slice bytes);

/* The input or the description, or NULL. */
Stored *stored_find(const StoredList *list, StoredKind kind);

/* Reads a number for the program's first stack. Returns NULL, or why not, in words to follow the numeral. */
const char *stack_number(const Module *module, Slice numeral, Value *number);

/* What is wrong with the values that the module stores, or NULL. */
const char *stored_verify(const Module *module);
