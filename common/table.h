/* A hash table keyed by two integers of any size and a tag, with open addressing. */
#pragma once

#include "common/value.h"

typedef struct {
    Value x, y;
    uint32_t tag;
} Key;

typedef struct {
    Value x, y, value;
    uint32_t tag;
    uint8_t marks; /* Free for the table's owner. */
    bool used;
} Entry;

typedef struct {
    Entry *entries;
    size_t count, capacity;
} Table;

#define TABLE_EACH(entry, table)                                                                     \
    for (Entry * (entry) = (table).entries; (entry) && (entry) < (table).entries + (table).capacity; \
         (entry)++)                                                                                  \
        if ((entry)->used)

Entry *table_find(const Table *table, Key key);

/* A new entry has the value 0. Adding or removing moves the other entries. */
Entry *table_find_or_add(Table *table, Key key);
void table_remove(Table *table, Entry *entry);

void table_mark(const Table *table);
void table_free(Table *table);
