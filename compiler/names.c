#include "compiler/names.h"

#include "common/base/hash.h"

Slice names_spelling(const Names *names, uint32_t number) {
    Name name = names->list.items[number];
    return slice_range(buffer_slice(&names->spellings), name.offset, (size_t)name.offset + name.length);
}

/* Equal hashes still compare the text, and take the next key of that hash. Leaves the key that the name has
 * or would have. */
static uint32_t search(const Names *names, Slice spelling, Key *key) {
    *key = (Key){small((int64_t)(hash_bytes(spelling.bytes, spelling.length, secret_seed()) >> 2)), 0, 0};
    for (const Entry *entry; (entry = table_find(&names->numbers, *key)); key->tag++)
        if (slices_equal(names_spelling(names, (uint32_t)entry->value), spelling))
            return (uint32_t)entry->value;
    return NONE;
}

uint32_t names_find(const Names *names, Slice spelling) {
    return search(names, spelling, &(Key){0});
}

uint32_t names_intern(Names *names, Slice spelling) {
    Key key;
    uint32_t number = search(names, spelling, &key);
    if (number != NONE) return number;
    table_find_or_add(&names->numbers, key)->value = number = (uint32_t)names->list.count;
    VECTOR_PUSH(names->list, (Name){(uint32_t)names->spellings.count, (uint32_t)spelling.length});
    buffer_append(&names->spellings, spelling);
    return number;
}

void names_free(Names *names) {
    VECTOR_FREE(names->list);
    VECTOR_FREE(names->spellings);
    table_free(&names->numbers);
}
