#include "compiler/names.h"

#include <sys/random.h>

#include "common/hash.h"

Slice names_spelling(const Names *names, uint32_t number) {
    Name name = names->list.items[number];
    return slice_range(buffer_slice(&names->spellings), name.offset, (size_t)name.offset + name.length);
}

static void grow(Names *names) {
    /* A source cannot be built to collide under a seed that it does not know. No output depends on it. */
    if (!names->capacity && getrandom(&names->seed, sizeof names->seed, GRND_NONBLOCK) < 0)
        names->seed = (uintptr_t)names;
    memory_free(names->slots);
    names->capacity = MAX(2 * names->capacity, 64);
    names->slots = memory_allocate(names->capacity, sizeof *names->slots);
    for (uint32_t number = 0; number < names->list.count; number++) {
        size_t at = names->list.items[number].hash & (names->capacity - 1);
        while (names->slots[at]) at = (at + 1) & (names->capacity - 1);
        names->slots[at] = number + 1;
    }
}

uint32_t names_intern(Names *names, Slice spelling) {
    if (2 * names->list.count >= names->capacity) grow(names);
    uint64_t hash = XXH64(spelling.bytes, spelling.length, names->seed);
    size_t at = hash & (names->capacity - 1);
    for (; names->slots[at]; at = (at + 1) & (names->capacity - 1)) {
        uint32_t number = names->slots[at] - 1;
        if (names->list.items[number].hash == hash && slices_equal(names_spelling(names, number), spelling))
            return number;
    }
    VECTOR_PUSH(names->list, (Name){hash, (uint32_t)names->spellings.count, (uint32_t)spelling.length});
    buffer_append(&names->spellings, spelling);
    names->slots[at] = (uint32_t)names->list.count;
    return names->slots[at] - 1;
}

void names_free(Names *names) {
    VECTOR_FREE(names->list);
    VECTOR_FREE(names->spellings);
    memory_free(names->slots);
}
