/* A program's variables by name. One name can belong to several registers, one for each type that the
 * variable takes, and the one written last is its value. */
#pragma once

#include "vm/machine.h"

typedef struct {
    const Machine *vm;
    uint64_t *written, *float_written; /* By register: when, or 0 for never. */
    uint64_t clock;
} Variables;

void variables_init(Variables *variables, const Machine *vm);
void variables_free(Variables *variables);
void variables_note(Variables *variables, const Instruction *instruction);

/* The variable that is `wanted`, or all if that is empty. */
void variables_append(Buffer *out, const Variables *variables, Slice wanted);
