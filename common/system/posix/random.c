#include "common/system/system.h"

/* It is in POSIX since 2024. Systems had it before that, but each in a header of its own. */
int getentropy(void *bytes, size_t length);

bool system_random(uint64_t *bits) {
    return getentropy(bits, sizeof *bits) == 0;
}
