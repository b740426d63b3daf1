/* A program's variables by name. One name can belong to several registers, one for each type that the
 * variable takes, and the one written last is its value. */
#pragma once

#include "vm/machine.h"

typedef struct {
    const Machine *vm;
    uint64_t *written, *float_written; /* By register: when, or 0 for never. */
    uint64_t clock;
    bool has_gaps; /* Some writes were not noted. */
} Variables;

void variables_init(Variables *variables, const Machine *vm);
void variables_note(Variables *variables, const Instruction *instruction);

/* For when instructions have run that were not noted. */
void variables_forget(Variables *variables);

/* A file may name a register that its code never uses. */
bool has_register(const Machine *vm, const RegisterName *name);

typedef struct {
    Slice name;
    const RegisterName *latest; /* NULL if it is not set, or it is not known which one is. */
    const RegisterName *end;    /* Of its entries in the module's names. */
} Variable;

Variable variables_next(const Variables *variables, const RegisterName *first);

/* A variable of the heap: its number, or for an array the first few, as in [1 2 (98 more)]. */
void append_cells(Buffer *out, const Machine *vm, const CellName *cells, size_t most_digits);
