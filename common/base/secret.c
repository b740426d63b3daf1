#include "common/base/secret.h"

#include "common/base/memory.h"
#include "common/base/random.h"
#include "common/system/system.h"

uint64_t secret_seed(void) {
    uint64_t *secret = &memory_account->secret;
    if (*secret) return *secret;
    /* Where a sandbox refuses, addresses are the next best. */
    if (!system_random(secret)) *secret = scramble((uintptr_t)secret) ^ (uintptr_t)&secret;
    return *secret |= 1;
}
