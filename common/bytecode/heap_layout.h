/* Where code that does not ask the heap finds a cell. vm/heap.h has the rest. */
#pragma once

#include "common/numbers/value.h"

enum { HEAP_PAGE_CELLS = 256, FIRST_DENSE_SIZE = 4096 };

/* The bits of an address that say where in its page it is. */
#define HEAP_IN_PAGE small(HEAP_PAGE_CELLS - 1)

/* Added to an address, gives its index. Programs keep variables at small negative addresses too. */
#define HEAP_OFFSET small(1024)

typedef struct {
    uint64_t number; /* The index of its first cell, in pages. */
    Value *cells;
} RecentPage;

static inline uint64_t recent_page_slot(uint64_t index, unsigned shift) {
    return index / HEAP_PAGE_CELLS * 0x9E3779B97F4A7C15 >> shift;
}
