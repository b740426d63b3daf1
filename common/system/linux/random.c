#include <sys/random.h>

#include "common/system/system.h"

bool system_random(uint64_t *bits) {
    return getrandom(bits, sizeof *bits, GRND_NONBLOCK) == sizeof *bits;
}
