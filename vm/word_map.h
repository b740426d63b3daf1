/* The heap's scattered cells, in a hash table made for small addresses: half the size of a Table, and with
 * a hash that spreads evenly spaced addresses evenly. */
#pragma once

#include "common/value.h"

/* The key is the address plus 1, which leaves 0 for an unused entry. */
typedef struct {
    uint64_t key;
    Value value;
} WordEntry;

typedef struct {
    WordEntry *entries;
    size_t count, capacity;
    int shift;
} WordMap;

void word_map_init(WordMap *map);
void word_map_free(WordMap *map);

static inline size_t word_map_home(const WordMap *map, uint64_t key) {
    return key * 0x9E3779B97F4A7C15 >> map->shift;
}

/* The address's entry, or the unused one where it belongs, which holds 0. */
static inline WordEntry *word_map_probe(const WordMap *map, Value address) {
    uint64_t key = (uint64_t)address + 1;
    size_t at = word_map_home(map, key);
    while (map->entries[at].key != key && map->entries[at].key) at = (at + 1) & (map->capacity - 1);
    return &map->entries[at];
}

/* Both move other entries. The address must be new. */
void word_map_add(WordMap *map, Value address, Value value);
void word_map_remove(WordMap *map, WordEntry *entry);
