#include "common/numbers/table.h"

#include "common/base/hash.h"
#include "common/base/memory.h"
#include "common/numbers/number.h"

static uint64_t hash_big(Value integer) {
    mpz_srcptr big = mpq_numref(as_object(integer)->ratio);
    return XXH64(mpz_limbs_read(big), mpz_size(big) * sizeof(mp_limb_t), mpz_sgn(big) < 0);
}

static inline uint64_t hash_integer(Value integer) {
    return LIKELY(is_small(integer)) ? (uint64_t)integer : hash_big(integer);
}

uint32_t key_hash(Value x, Value y, uint32_t tag) {
    uint64_t hash =
        (hash_integer(x) ^ (uint64_t)tag << 48) * 0xBF58476D1CE4E5B9 + hash_integer(y) * 0x94D049BB133111EB;
    /* 0 stands for an unused entry. */
    return (uint32_t)((hash ^ hash >> 32) * 0x9E3779B97F4A7C15 >> 32) | 1U << 31;
}

/* The key's entry, or the unused one where it belongs. */
static inline Entry *probe(const Table *table, Key key, uint32_t hash) {
    for (size_t at = hash;; at++) {
        Entry *entry = &table->entries[at & (table->capacity - 1)];
        if (!entry->hash) return entry;
        if (entry->hash == hash && same_integer(entry->x, key.x) && same_integer(entry->y, key.y) &&
            entry->tag == key.tag)
            return entry;
    }
}

Entry *table_find(const Table *table, Key key) {
    if (!table->count) return NULL;
    Entry *entry = probe(table, key, key_hash(key.x, key.y, key.tag));
    return entry->hash ? entry : NULL;
}

void table_reserve(Table *table) {
    if (table->count * 3 < table->capacity * 2) return;
    Table larger = {.count = table->count, .capacity = MAX(table->capacity * 2, 16)};
    larger.entries = memory_allocate(larger.capacity, sizeof(Entry));
    TABLE_EACH(entry, *table) *probe(&larger, (Key){entry->x, entry->y, entry->tag}, entry->hash) = *entry;
    memory_free(table->entries);
    *table = larger;
}

Entry *table_find_or_add(Table *table, Key key) {
    table_reserve(table);
    uint32_t hash = key_hash(key.x, key.y, key.tag);
    Entry *entry = probe(table, key, hash);
    if (!entry->hash) {
        *entry = (Entry){.x = key.x, .y = key.y, .tag = key.tag, .hash = hash};
        table->count++;
    }
    return entry;
}

void table_remove(Table *table, Entry *entry) {
    /* Closes the gap with later entries that probed past it, so that no tombstone is needed. */
    size_t mask = table->capacity - 1, gap = (size_t)(entry - table->entries);
    for (size_t at = (gap + 1) & mask; table->entries[at].hash; at = (at + 1) & mask) {
        size_t home = table->entries[at].hash;
        if (((at - home) & mask) < ((at - gap) & mask)) continue;
        table->entries[gap] = table->entries[at];
        gap = at;
    }
    table->entries[gap] = (Entry){0};
    table->count--;
}

void table_mark(const Table *table) {
    TABLE_EACH(entry, *table) objects_mark((Value[]){entry->x, entry->y, entry->value}, 3);
}

void table_free(Table *table) {
    memory_free(table->entries);
    *table = (Table){0};
}
