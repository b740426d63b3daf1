/* SplitMix64: the same sequence for a seed on every machine. */
#pragma once

#include "common/base/base.h"

typedef struct {
    uint64_t state;
} Random;

static inline uint64_t scramble(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return bits ^ (bits >> 31);
}

static inline uint64_t random_next(Random *random) {
    return scramble(random->state += 0x9E3779B97F4A7C15);
}

/* Uniform from 0 to `most`, by drawing again rather than by a biased remainder. */
static inline uint64_t random_up_to(Random *random, uint64_t most) {
    if (most == 0) return 0;
    for (;;) {
        uint64_t drawn = random_next(random) >> __builtin_clzll(most);
        if (drawn <= most) return drawn;
    }
}
