#include "compiler/names.h"

#include "common/base/hash.h"

Slice names_spelling(const Names *names, uint32_t number) {
    Name name = names->list.items[number];
    return slice_range(buffer_slice(&names->spellings), name.offset, (size_t)name.offset + name.length);
}

static void grow(Names *names) {
    if (!names->capacity) names->seed = secret_seed();
    memory_free(names->slots);
    names->capacity = MAX(2 * names->capacity, 64);
    names->slots = memory_allocate(names->capacity, sizeof *names->slots);
    for (uint32_t number = 0; number < names->list.count; number++) {
        size_t at = names->list.items[number].hash & (names->capacity - 1);
        while (names->slots[at]) at = (at + 1) & (names->capacity - 1);
        names->slots[at] = number + 1;
    }
}

/* The name's slot, or the empty one where it belongs. */
static uint32_t *probe(const Names *names, Slice spelling, uint64_t hash) {
    for (size_t at = (size_t)hash;; at++) {
        uint32_t *slot = &names->slots[at & (names->capacity - 1)];
        if (!*slot || (names->list.items[*slot - 1].hash == hash &&
                       slices_equal(names_spelling(names, *slot - 1), spelling)))
            return slot;
    }
}

uint32_t names_find(const Names *names, Slice spelling) {
    return names->capacity
               ? *probe(names, spelling, hash_bytes(spelling.bytes, spelling.length, names->seed)) - 1
               : NONE;
}

uint32_t names_intern(Names *names, Slice spelling) {
    if (2 * names->list.count >= names->capacity) grow(names);
    uint64_t hash = hash_bytes(spelling.bytes, spelling.length, names->seed);
    uint32_t *slot = probe(names, spelling, hash);
    if (*slot) return *slot - 1;
    VECTOR_PUSH(names->list, (Name){hash, (uint32_t)names->spellings.count, (uint32_t)spelling.length});
    buffer_append(&names->spellings, spelling);
    *slot = (uint32_t)names->list.count;
    return *slot - 1;
}

void names_free(Names *names) {
    VECTOR_FREE(names->list);
    VECTOR_FREE(names->spellings);
    memory_free(names->slots);
}
