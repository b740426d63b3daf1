/* Counts how often each source instruction runs. */
#pragma once

#include "vm/machine.h"

typedef struct {
    Table counts; /* By line and column or, with no positions, by line 0 and the instruction's address. */
    uint64_t total;
} Profile;

void profile_count(Profile *profile, const Machine *vm);

/* The hottest positions, and a heat map of the source or the codebox. */
void profile_append(Buffer *out, const Profile *profile, const Machine *vm);
