/* A hash table from small integers to words, for a sparse heap, where a Table would take twice the memory. It
 * starts with Fibonacci hashing, which spreads most evenly spaced keys with no collision at all. If keys
 * cluster under that, by chance or by design, it changes for good to a hash with a secret seed. */
#pragma once

#include "common/base/random.h"
#include "common/numbers/value.h"

/* `key` is the integer's Value plus 1, which leaves 0 for an unused entry. */
typedef struct {
    uint64_t key;
    Value value;
} WordEntry;

typedef struct {
    WordEntry *entries;
    size_t count, capacity;
    uint64_t seed; /* 0 for Fibonacci hashing. */
    int shift;
    bool is_clustered; /* It needs a seed before the next key is added. */
} WordMap;

void word_map_init(WordMap *map);
void word_map_free(WordMap *map);

static inline size_t fibonacci_hash(uint64_t key, int shift) {
    return (size_t)(key * 0x9E3779B97F4A7C15 >> shift);
}

static inline size_t word_map_home(const WordMap *map, uint64_t key) {
    return fibonacci_hash(UNLIKELY(map->seed) ? scramble(key ^ map->seed) : key, map->shift);
}

/* The key's entry, or the unused one where it belongs, which holds 0. Any Value may be looked for. */
static inline WordEntry *word_map_probe(const WordMap *map, Value integer) {
    uint64_t key = (uint64_t)integer + 1;
    size_t at = word_map_home(map, key);
    while (UNLIKELY(map->entries[at].key != key) && map->entries[at].key) at = (at + 1) & (map->capacity - 1);
    return &map->entries[at];
}

static inline Value word_entry_key(const WordEntry *entry) {
    return (Value)(entry->key - 1);
}

/* All three may move other entries. After word_map_reserve, the next word_map_add allocates nothing. A key
 * that is added must be new. */
void word_map_reserve(WordMap *map);
void word_map_add(WordMap *map, Value integer, Value value);
void word_map_remove(WordMap *map, WordEntry *entry);
