#include "common/numbers/word_map.h"

#include "common/base/memory.h"
#include "common/base/secret.h"
#include "common/numbers/work.h"

enum { FIRST_BITS = 4 };

/* A search for a missing key reads to the end of a cluster. A lower limit would give more maps the slower
 * hash. */
enum { LONGEST_CLUSTER = 24 };

static WordMap with_bits(int bits, uint64_t seed) {
    size_t capacity = (size_t)1 << bits;
    return (WordMap){memory_allocate(capacity, sizeof(WordEntry)), 0, capacity, seed, 64 - bits, false};
}

void word_map_init(WordMap *map) {
    *map = with_bits(FIRST_BITS, 0);
}

void word_map_free(WordMap *map) {
    memory_free(map->entries);
}

void word_map_reserve(WordMap *map) {
    bool is_full = 2 * map->count >= map->capacity;
    if (!is_full && !map->is_clustered) return;
    WordMap larger = with_bits(64 - map->shift + is_full, map->is_clustered ? secret_seed() : map->seed);
    if (larger.capacity > CACHED_BYTES / sizeof(WordEntry))
        work_charge(larger.capacity * sizeof(WordEntry), RATE_NEW_BYTE);
    for (const WordEntry *entry = map->entries; entry < map->entries + map->capacity; entry++)
        if (entry->key) *word_map_probe(&larger, word_entry_key(entry)) = *entry;
    larger.count = map->count;
    word_map_free(map);
    *map = larger;
}

static bool is_in_long_cluster(const WordMap *map, size_t at) {
    size_t mask = map->capacity - 1, length = 1;
    for (size_t after = at + 1; map->entries[after & mask].key; after++) length++;
    for (size_t before = at - 1; map->entries[before & mask].key; before--) length++;
    return length > LONGEST_CLUSTER;
}

void word_map_add(WordMap *map, Value integer, Value value) {
    word_map_reserve(map);
    WordEntry *entry = word_map_probe(map, integer);
    *entry = (WordEntry){(uint64_t)integer + 1, value};
    map->is_clustered = !map->seed && is_in_long_cluster(map, (size_t)(entry - map->entries));
    map->count++;
}

void word_map_remove(WordMap *map, WordEntry *entry) {
    /* As in table_remove, later entries that probed past the gap close it. */
    size_t mask = map->capacity - 1, gap = (size_t)(entry - map->entries);
    for (size_t at = (gap + 1) & mask; map->entries[at].key; at = (at + 1) & mask) {
        if (((at - word_map_home(map, map->entries[at].key)) & mask) < ((at - gap) & mask)) continue;
        map->entries[gap] = map->entries[at];
        gap = at;
    }
    map->entries[gap] = (WordEntry){0};
    map->count--;
}
