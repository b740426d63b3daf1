/* The heap's scattered cells, in a hash table made for small addresses: half the size of a Table, and with
 * a hash that spreads evenly spaced addresses evenly. */
#pragma once

#include "common/value.h"

/* The key is the address plus 1, which leaves 0 for an unused entry. */
typedef struct {
    uint64_t key;
    Value value;
} Stray;

typedef struct {
    Stray *entries;
    size_t count, capacity;
    int shift;
} Strays;

void strays_init(Strays *strays);
void strays_free(Strays *strays);

static inline size_t strays_home(const Strays *strays, uint64_t key) {
    return key * 0x9E3779B97F4A7C15 >> strays->shift;
}

/* The address's entry, or the unused one where it belongs, which holds 0. */
static inline Stray *strays_probe(const Strays *strays, Value address) {
    uint64_t key = (uint64_t)address + 1;
    size_t at = strays_home(strays, key);
    while (strays->entries[at].key != key && strays->entries[at].key) at = (at + 1) & (strays->capacity - 1);
    return &strays->entries[at];
}

/* Both move other entries. The address must be new. */
void strays_add(Strays *strays, Value address, Value value);
void strays_remove(Strays *strays, Stray *entry);
