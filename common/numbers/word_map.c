#include "common/numbers/word_map.h"

#include "common/base/memory.h"

enum { FIRST_BITS = 4 };

static WordMap with_bits(int bits) {
    size_t capacity = (size_t)1 << bits;
    return (WordMap){memory_allocate(capacity, sizeof(WordEntry)), 0, capacity, 64 - bits};
}

void word_map_init(WordMap *map) {
    *map = with_bits(FIRST_BITS);
}

void word_map_free(WordMap *map) {
    memory_free(map->entries);
}

void word_map_reserve(WordMap *map) {
    if (2 * map->count < map->capacity) return;
    WordMap larger = with_bits(64 - map->shift + 1);
    for (const WordEntry *entry = map->entries; entry < map->entries + map->capacity; entry++)
        if (entry->key) *word_map_probe(&larger, word_entry_key(entry)) = *entry;
    larger.count = map->count;
    word_map_free(map);
    *map = larger;
}

void word_map_add(WordMap *map, Value integer, Value value) {
    word_map_reserve(map);
    *word_map_probe(map, integer) = (WordEntry){(uint64_t)integer + 1, value};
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
