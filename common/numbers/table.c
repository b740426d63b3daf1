#include "common/numbers/table.h"

#include "common/base/hash.h"
#include "common/base/memory.h"
#include "common/numbers/number.h"
#include "common/numbers/work.h"

static uint64_t hash_big(Value integer, uint64_t seed) {
    mpz_srcptr big = mpq_numref(as_object(integer)->ratio);
    /* Once to hash it, and once to compare it. */
    work_add(price_of(1, RATE_BIG_OPERATION) + price_of(2 * mpz_size(big), RATE_READ_LIMB));
    return hash_bytes(mpz_limbs_read(big), mpz_size(big) * sizeof(mp_limb_t), seed + (mpz_sgn(big) < 0));
}

static inline uint64_t hash_integer(Value integer, uint64_t seed) {
    return LIKELY(is_small(integer)) ? (uint64_t)integer : hash_big(integer, seed);
}

static inline __attribute__((always_inline)) uint32_t key_hash(Key key, uint64_t seed) {
    /* Folding x's high half down keeps keys that differ only in their top bits from cancelling. */
    uint64_t x = (hash_integer(key.x, seed) ^ (uint64_t)key.tag << 48) * seed;
    uint64_t hash = (x ^ x >> 32) + hash_integer(key.y, seed) * (seed * seed);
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

static bool is_large(const Table *table) {
    return table->capacity > CACHED_BYTES / sizeof(Entry);
}

static void charge_for_search(const Table *table) {
    if (is_large(table)) work_charge(2, RATE_CACHE_MISS);
}

Entry *table_find(const Table *table, Key key) {
    if (!table->count) return NULL;
    charge_for_search(table);
    Entry *entry = probe(table, key, key_hash(key, table->seed));
    return entry->hash ? entry : NULL;
}

void table_reserve(Table *table) {
    if (table->count * 3 < table->capacity * 2) return;
    Table larger = {.count = table->count, .capacity = MAX(table->capacity * 2, 16)};
    larger.seed = table->capacity ? table->seed : secret_seed();
    if (is_large(&larger)) work_charge(larger.capacity * sizeof(Entry), RATE_NEW_BYTE);
    larger.entries = memory_allocate(larger.capacity, sizeof(Entry));
    TABLE_EACH(entry, *table) *probe(&larger, (Key){entry->x, entry->y, entry->tag}, entry->hash) = *entry;
    memory_free(table->entries);
    *table = larger;
}

Entry *table_find_or_add(Table *table, Key key) {
    table_reserve(table);
    charge_for_search(table);
    uint32_t hash = key_hash(key, table->seed);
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
