/* The heap: a cell for every integer. Low addresses are one array, which grows as it fills. Beyond
 * that, stretches that are in use get pages, and all other cells are hashed one by one. */
#pragma once

#include "common/memory.h"
#include "common/table.h"
#include "vm/word_map.h"

enum { HEAP_PAGE_BITS = 8, HEAP_PAGE_CELLS = 1 << HEAP_PAGE_BITS, HEAP_STRAYS_FOR_PAGE = 8 };

/* Added to an address, gives its index. Programs keep variables at small negative addresses too. */
#define HEAP_OFFSET small(1024)

/* A page, or until there are enough of them to earn one, the number of its cells that are hashed. */
typedef union {
    Value *cells;
    uintptr_t strays;
} PageSlot;

typedef struct {
    Value *dense;
    uint64_t dense_size;
    PageSlot *directory;
    uint64_t directory_size;
    uint64_t paged_range; /* Whole pages, so few that the directory takes a sliver of the memory limit. */
    Indexes pages;        /* The slots that hold a page. */
    WordMap strays;
    Table far;  /* For big addresses. */
    bool moved; /* Pointers to cells are stale. */
} Heap;

void heap_init(Heap *heap);
void heap_free(Heap *heap);
void heap_mark(const Heap *heap);

static inline Value *heap_paged_cell(const Heap *heap, uint64_t index) {
    uint64_t page = index >> HEAP_PAGE_BITS;
    if (page >= heap->directory_size || heap->directory[page].strays < HEAP_STRAYS_FOR_PAGE) return NULL;
    return &heap->directory[page].cells[index & (HEAP_PAGE_CELLS - 1)];
}

/* The cell, if it is in the array or a page. It stays where it is until `moved` is set. */
static inline Value *heap_cell(const Heap *heap, Value address) {
    uint64_t index = index_of(address, HEAP_OFFSET);
    return index < heap->dense_size ? &heap->dense[index] : heap_paged_cell(heap, index);
}

/* The address is an integer. */
Value heap_load(const Heap *heap, Value address);
void heap_store(Heap *heap, Value address, Value value);

typedef VECTOR(Value) Values;

/* The addresses of the cells that do not hold 0, in no order. */
void heap_list(const Heap *heap, Values *addresses);
