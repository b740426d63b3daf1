#include "common/table.h"

#include "common/hash.h"
#include "common/memory.h"
#include "common/number.h"

static uint64_t hash_integer(Value integer) {
    if (is_small(integer)) return (uint64_t)integer;
    mpz_srcptr big = mpq_numref(as_object(integer)->ratio);
    return XXH64(mpz_limbs_read(big), mpz_size(big) * sizeof(mp_limb_t), mpz_sgn(big) < 0);
}

static size_t home_of(const Table *table, Key key) {
    uint64_t hash =
        hash_integer(key.x) + (hash_integer(key.y) + ((uint64_t)key.tag << 40)) * 0x9E3779B97F4A7C15;
    return scramble(hash) & (table->capacity - 1);
}

static Key key_of(const Entry *entry) {
    return (Key){entry->x, entry->y, entry->tag};
}

static bool same_integer(Value a, Value b) {
    return a == b || (is_object(a) && is_object(b) && number_compare(a, b) == 0);
}

/* The key's entry, or the unused one where it belongs. */
static Entry *probe(const Table *table, Key key) {
    for (size_t at = home_of(table, key);; at = (at + 1) & (table->capacity - 1)) {
        Entry *entry = &table->entries[at];
        if (!entry->used) return entry;
        if (same_integer(entry->x, key.x) && same_integer(entry->y, key.y) && entry->tag == key.tag)
            return entry;
    }
}

Entry *table_find(const Table *table, Key key) {
    if (!table->count) return NULL;
    Entry *entry = probe(table, key);
    return entry->used ? entry : NULL;
}

static void grow(Table *table) {
    Table larger = {.count = table->count, .capacity = MAX(table->capacity * 2, 16)};
    larger.entries = memory_allocate(larger.capacity, sizeof(Entry));
    TABLE_EACH(entry, *table) *probe(&larger, key_of(entry)) = *entry;
    memory_free(table->entries);
    *table = larger;
}

Entry *table_find_or_add(Table *table, Key key) {
    if (table->count * 3 >= table->capacity * 2) grow(table);
    Entry *entry = probe(table, key);
    if (!entry->used) {
        *entry = (Entry){.x = key.x, .y = key.y, .tag = key.tag, .used = true};
        table->count++;
    }
    return entry;
}

void table_remove(Table *table, Entry *entry) {
    /* Closes the gap with later entries that probed past it, so that no tombstone is needed. */
    size_t mask = table->capacity - 1, gap = (size_t)(entry - table->entries);
    for (size_t at = (gap + 1) & mask; table->entries[at].used; at = (at + 1) & mask) {
        size_t home = home_of(table, key_of(&table->entries[at]));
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
