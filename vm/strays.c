#include "vm/strays.h"

#include "common/memory.h"

enum { FIRST_BITS = 8 };

static Strays with_bits(int bits) {
    size_t capacity = (size_t)1 << bits;
    return (Strays){memory_map(NULL, 0, capacity * sizeof(Stray)), 0, capacity, 64 - bits};
}

void strays_init(Strays *strays) {
    *strays = with_bits(FIRST_BITS);
}

void strays_free(Strays *strays) {
    memory_unmap(strays->entries, strays->capacity * sizeof(Stray));
}

void strays_add(Strays *strays, Value address, Value value) {
    if (2 * strays->count >= strays->capacity) {
        Strays larger = with_bits(64 - strays->shift + 1);
        for (const Stray *entry = strays->entries; entry < strays->entries + strays->capacity; entry++)
            if (entry->key) *strays_probe(&larger, (Value)(entry->key - 1)) = *entry;
        larger.count = strays->count;
        strays_free(strays);
        *strays = larger;
    }
    *strays_probe(strays, address) = (Stray){(uint64_t)address + 1, value};
    strays->count++;
}

void strays_remove(Strays *strays, Stray *entry) {
    /* As in table_remove, later entries that probed past the gap close it. */
    size_t mask = strays->capacity - 1, gap = (size_t)(entry - strays->entries);
    for (size_t at = (gap + 1) & mask; strays->entries[at].key; at = (at + 1) & mask) {
        if (((at - strays_home(strays, strays->entries[at].key)) & mask) < ((at - gap) & mask)) continue;
        strays->entries[gap] = strays->entries[at];
        gap = at;
    }
    strays->entries[gap] = (Stray){0};
    strays->count--;
}
