/* What is kept from one run to the next, by the debugger's `restart` and by --repeat. Each run has an arena
 * of its own, and this is in none of them. */
#pragma once

#include "common/base/position.h"
#include "common/base/text.h"

typedef VECTOR(Position) Places;

typedef struct {
    MemoryAccount *account;
    Places breakpoints;
    Buffer watches; /* A name to a line. */
    Buffer input;   /* All that has been read. */
    size_t replayed;
    uint64_t waited; /* For that, in nanoseconds. */
    bool has_ended, restarts;
} Session;

/* Switches to the session's account, or back. Returns the account that it left. */
static inline MemoryAccount *switch_account(MemoryAccount *account) {
    SWAP(memory_account, account);
    return account;
}
