/* A hash table keyed by two integers of any size and a tag, with open addressing. It is our own, since
 * its memory and work must be counted, and a program must not be able to choose keys that collide. */
#pragma once

#include "common/numbers/value.h"

typedef struct {
    Value x, y;
    uint32_t tag;
} Key;

typedef struct {
    Value x, y, value;
    uint32_t tag;
    uint32_t hash; /* 0 if the entry is unused. */
} Entry;

typedef struct {
    Entry *entries;
    size_t count, capacity;
    uint64_t seed; /* A secret, so the entries are in no order that repeats. */
} Table;

#define TABLE_EACH(entry, table)                                                                     \
    for (Entry * (entry) = (table).entries; (entry) && (entry) < (table).entries + (table).capacity; \
         (entry)++)                                                                                  \
        if ((entry)->hash)

Entry *table_find(const Table *table, Key key);

/* A new entry has the value 0. Adding or removing moves the other entries. */
Entry *table_find_or_add(Table *table, Key key);

/* After this, the next entry added needs no allocation. */
void table_reserve(Table *table);
void table_remove(Table *table, Entry *entry);

void table_mark(const Table *table);
void table_free(Table *table);
