/* xxHash, compiled in so that no executable needs its shared library. */
#pragma once

/* The analyser would check the library too, and finds paths in it that do not exist. */
#ifndef __clang_analyzer__
#define XXH_INLINE_ALL
#endif
#define XXH_STATIC_LINKING_ONLY
#include <xxhash.h>

#include "common/base/secret.h"

/* For a hash table, with secret_seed. XXH64 has collisions that hold under every seed. */
static inline uint64_t hash_bytes(const void *bytes, size_t length, uint64_t seed) {
    return XXH3_64bits_withSeed(bytes, length, seed);
}
