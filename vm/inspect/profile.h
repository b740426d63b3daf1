/* Counts how often each source instruction runs. */
#pragma once

#include "vm/machine.h"

typedef struct {
    const Note *name;
    uint64_t calls, alone, in_all;
    size_t open; /* Its calls that have not returned. */
} Subroutine;

typedef struct {
    Table counts; /* By line and column or, with no positions, by line 0 and the instruction's address. */
    uint64_t total;
    Subroutine *subroutines; /* By note. */
    VECTOR(Subroutine *) open;
} Profile;

void profile_count(Profile *profile, const Machine *vm);

/* Before each instruction of the bytecode, and after its step has been counted. */
void profile_follow_calls(Profile *profile, const Machine *vm);

/* The hottest positions and subroutines, and a heat map of the source or the codebox. */
void profile_append(Buffer *out, Profile *profile, const Machine *vm);
