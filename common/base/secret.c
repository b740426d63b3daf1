#include "common/base/secret.h"

#ifdef __linux__
#include <sys/random.h>
#else
#include <unistd.h>
#endif

#include "common/base/memory.h"
#include "common/base/random.h"

static bool draw(uint64_t *secret) {
#ifdef __linux__
    return getrandom(secret, sizeof *secret, GRND_NONBLOCK) == sizeof *secret;
#else
    return getentropy(secret, sizeof *secret) == 0;
#endif
}

uint64_t secret_seed(void) {
    uint64_t *secret = &memory_account->secret;
    if (*secret) return *secret;
    /* Where a sandbox refuses, addresses are the next best. */
    if (!draw(secret)) *secret = scramble((uintptr_t)secret) ^ (uintptr_t)&secret;
    return *secret |= 1;
}
