#define _CRT_RAND_S // NOLINT(bugprone-reserved-identifier)
#include <stdlib.h>

#include "common/system/system.h"

bool system_random(uint64_t *bits) {
    unsigned low, high;
    if (rand_s(&low) != 0 || rand_s(&high) != 0) return false;
    *bits = (uint64_t)high << 32 | low;
    return true;
}
