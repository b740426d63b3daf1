#include "vm/heap.h"

#include "common/object.h"

enum {
    FIRST_DENSE_SIZE = 8192,
    FIRST_DIRECTORY_SIZE = 512,
    PAGED_RANGE = 1 << 29,
    FREE_PAGES = 64,  /* These need not be earned. */
    DENSE_SHARE = 16, /* The array grows when pages amount to one part in this many of its growth. */
};

static Value address_of(uint64_t index) {
    return small((int64_t)index) - HEAP_OFFSET;
}

void heap_init(Heap *heap) {
    *heap = (Heap){.dense = memory_map(NULL, 0, FIRST_DENSE_SIZE * sizeof(Value)),
                   .dense_size = FIRST_DENSE_SIZE};
    heap->paged_range = MIN(PAGED_RANGE, memory_account.limit) / HEAP_PAGE_CELLS * HEAP_PAGE_CELLS;
    word_map_init(&heap->strays);
}

void heap_free(Heap *heap) {
    VECTOR_EACH(page, heap->pages) memory_free(heap->directory[*page].cells);
    VECTOR_FREE(heap->pages);
    memory_unmap(heap->dense, heap->dense_size * sizeof(Value));
    memory_unmap(heap->directory, heap->directory_size * sizeof(PageSlot));
    word_map_free(&heap->strays);
    table_free(&heap->far);
}

void heap_mark(const Heap *heap) {
    objects_mark(heap->dense, heap->dense_size);
    VECTOR_EACH(page, heap->pages) objects_mark(heap->directory[*page].cells, HEAP_PAGE_CELLS);
    for (size_t i = 0; heap->strays.count && i < heap->strays.capacity; i++)
        objects_mark(&heap->strays.entries[i].value, 1);
    table_mark(&heap->far);
}

Value heap_load(const Heap *heap, Value address) {
    const Value *cell = heap_cell(heap, address);
    if (cell) return *cell;
    if (is_small(address)) return word_map_probe(&heap->strays, address)->value;
    const Entry *entry = table_find(&heap->far, (Key){address, 0, 0});
    return entry ? entry->value : 0;
}

/* Moves a page's hashed cells into `cells`. */
static void gather_strays(Heap *heap, uint64_t page, Value *cells) {
    uintptr_t *strays = &heap->directory[page].strays;
    for (uint64_t i = 0; *strays && i < HEAP_PAGE_CELLS; i++) {
        WordEntry *entry = word_map_probe(&heap->strays, address_of(page << HEAP_PAGE_BITS | i));
        if (!entry->key) continue;
        cells[i] = entry->value;
        word_map_remove(&heap->strays, entry);
        --*strays;
    }
}

static void grow_dense(Heap *heap, uint64_t size) {
    heap->dense = memory_map(heap->dense, heap->dense_size * sizeof(Value), size * sizeof(Value));
    uint64_t end = size >> HEAP_PAGE_BITS;
    for (uint64_t page = heap->dense_size >> HEAP_PAGE_BITS; page < MIN(end, heap->directory_size); page++) {
        PageSlot *slot = &heap->directory[page];
        Value *cells = &heap->dense[page << HEAP_PAGE_BITS];
        if (slot->strays < HEAP_STRAYS_FOR_PAGE) {
            gather_strays(heap, page, cells);
            continue;
        }
        memcpy(cells, slot->cells, HEAP_PAGE_CELLS * sizeof(Value));
        memory_free(slot->cells);
        slot->strays = 0;
    }
    size_t kept = 0;
    VECTOR_EACH(page, heap->pages) {
        if (*page >= end) heap->pages.items[kept++] = *page;
    }
    heap->pages.count = kept;
    heap->dense_size = size;
    heap->moved = true;
}

static uint64_t power_of_two_above(uint64_t number) {
    return (uint64_t)1 << (64 - __builtin_clzll(number));
}

static void add_page(Heap *heap, uint64_t index) {
    uint64_t page = index >> HEAP_PAGE_BITS, size = power_of_two_above(index),
             growth = size - heap->dense_size;
    bool earned = heap->pages.count * HEAP_PAGE_CELLS * DENSE_SHARE >= growth;
    if (earned && growth * sizeof(Value) < memory_available() / 2) {
        grow_dense(heap, size);
        return;
    }
    VECTOR_RESERVE(heap->pages, 1);
    Value *cells = memory_allocate(HEAP_PAGE_CELLS, sizeof(Value));
    gather_strays(heap, page, cells);
    heap->directory[page].cells = cells;
    VECTOR_PUSH(heap->pages, (uint32_t)page);
}

/* Counts a new cell towards its page, and adds the page if that earns it. */
static void count_new_cell(Heap *heap, uint64_t index) {
    uint64_t page = index >> HEAP_PAGE_BITS;
    if (page >= heap->directory_size) {
        uint64_t size = MAX(power_of_two_above(page), FIRST_DIRECTORY_SIZE);
        heap->directory =
            memory_map(heap->directory, heap->directory_size * sizeof(PageSlot), size * sizeof(PageSlot));
        heap->directory_size = size;
    }
    if (heap->pages.count < FREE_PAGES || heap->directory[page].strays + 1 == HEAP_STRAYS_FOR_PAGE)
        add_page(heap, index);
    else
        heap->directory[page].strays++;
}

/* Where the address is stored, if it is anywhere yet. */
static Value *find_cell(Heap *heap, Value address) {
    if (!is_small(address)) return &table_find_or_add(&heap->far, (Key){address, 0, 0})->value;
    Value *cell = heap_cell(heap, address);
    if (cell) return cell;
    WordEntry *stray = word_map_probe(&heap->strays, address);
    return stray->key ? &stray->value : NULL;
}

void heap_store(Heap *heap, Value address, Value value) {
    Value *cell = find_cell(heap, address);
    uint64_t index = index_of(address, HEAP_OFFSET);
    if (!cell && index < heap->paged_range) {
        count_new_cell(heap, index);
        cell = heap_cell(heap, address);
    }
    if (cell)
        *cell = value;
    else
        word_map_add(&heap->strays, address, value);
}

void heap_list(const Heap *heap, Values *addresses) {
    for (uint64_t index = 0; index < heap->dense_size; index++)
        if (heap->dense[index]) VECTOR_PUSH(*addresses, address_of(index));
    VECTOR_EACH(page, heap->pages) {
        for (uint64_t i = 0; i < HEAP_PAGE_CELLS; i++)
            if (heap->directory[*page].cells[i])
                VECTOR_PUSH(*addresses, address_of((uint64_t)*page << HEAP_PAGE_BITS | i));
    }
    for (size_t i = 0; i < heap->strays.capacity; i++)
        if (heap->strays.entries[i].value) VECTOR_PUSH(*addresses, (Value)(heap->strays.entries[i].key - 1));
    TABLE_EACH(entry, heap->far) {
        if (entry->value) VECTOR_PUSH(*addresses, entry->x);
    }
}
