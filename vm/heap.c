#include "vm/heap.h"

#include "common/numbers/work.h"

enum {
    STRAYS_FOR_PAGE = 8,
    FREE_PAGES = 64,  /* These need not be earned. */
    DENSE_SHARE = 16, /* The array grows when pages amount to one part in this many of its growth. */
    SLAB_CELLS = 128,
    MOST_PAGES_AT_ONCE = 4096,
};

#define EACH_ENTRY(entry, map) \
    for (WordEntry * (entry) = (map).entries; (entry) < (map).entries + (map).capacity; (entry)++)

static Value *as_cells(Value word) {
    return (Value *)(uintptr_t)word;
}

/* Page 0 is always in the array, and its slot is the first. In any other slot, a number of 0 finds nothing.
 */
static void forget_recent(Heap *heap) {
    memset(heap->recent, 0, ((size_t)(UINT64_MAX >> heap->recent_shift) + 1) * sizeof *heap->recent);
    heap->recent[0].number = UINT64_MAX;
}

static void renew_recent(Heap *heap, unsigned shift) {
    RecentPage *recent = memory_allocate((size_t)(UINT64_MAX >> shift) + 1, sizeof *recent);
    memory_free(heap->recent);
    heap->recent = recent;
    heap->recent_shift = shift;
    forget_recent(heap);
}

void heap_init(Heap *heap) {
    *heap = (Heap){0};
    heap->dense = memory_extend(NULL, FIRST_DENSE_SIZE * sizeof(Value));
    heap->dense_size = FIRST_DENSE_SIZE;
    word_map_init(&heap->pages);
    word_map_init(&heap->strays);
    renew_recent(heap, 63);
}

void heap_mark(const Heap *heap) {
    objects_mark(heap->dense, (size_t)heap->dense_size);
    EACH_ENTRY(page, heap->pages) objects_mark(as_cells(page->value), page->value ? HEAP_PAGE_CELLS : 0);
    EACH_ENTRY(stray, heap->strays) objects_mark(&stray->value, 1);
    table_mark(&heap->kept);
    VECTOR_EACH(slab, heap->slabs) objects_mark(*slab, SLAB_CELLS);
}

size_t heap_bytes(const Heap *heap) {
    return ((size_t)heap->dense_size + heap->page_count * HEAP_PAGE_CELLS) * sizeof(Value) +
           heap->strays.capacity * sizeof(WordEntry);
}

/* A small heap grows for nothing. The translator gives cells their places too, and translating is no work. */
static void charge_for_growth(const Heap *heap, uint64_t count, Rate rate) {
    if (heap_bytes(heap) > CACHED_BYTES) work_charge(count, rate);
}

static Value *find_cell(const Heap *heap, Value address) {
    Value *cell = heap_cell(heap, address);
    const Entry *kept = cell ? NULL : table_find(&heap->kept, (Key){address, 0, 0});
    return kept ? as_cells(kept->value) : cell;
}

Value heap_load(const Heap *heap, Value address) {
    const Value *cell = find_cell(heap, address);
    return cell ? *cell : 0;
}

void heap_note_page(Heap *heap, Value address) {
    /* An index is an unchecked sum, and one that has wrapped round must find nothing. */
    if (!is_small(address) || address < INT64_MIN / 2 || address > INT64_MAX / 2) return;
    Value *cells = as_cells(word_map_probe(&heap->pages, address & ~HEAP_IN_PAGE)->value);
    uint64_t index = index_of(address, HEAP_OFFSET);
    if (cells) *heap_recent_page(heap, index) = (RecentPage){index / HEAP_PAGE_CELLS, cells};
}

static Value *add_kept(Heap *heap, Value address) {
    size_t index = heap->kept.count;
    if (index == heap->slabs.count * SLAB_CELLS) {
        VECTOR_RESERVE(heap->slabs, 1);
        VECTOR_PUSH(heap->slabs, memory_allocate(SLAB_CELLS, sizeof(Value)));
    }
    Value *cell = &VECTOR_LAST(heap->slabs)[index % SLAB_CELLS];
    table_find_or_add(&heap->kept, (Key){address, 0, 0})->value = (Value)(uintptr_t)cell;
    return cell;
}

/* The entry's place in the array, or NULL if it is unused or outside. */
static Value *place_in_array(const Heap *heap, const WordEntry *entry) {
    uint64_t index = index_of(word_entry_key(entry), HEAP_OFFSET);
    return entry->key && index < heap->dense_size ? &heap->dense[index] : NULL;
}

static void grow_array(Heap *heap, uint64_t size) {
    uint64_t old_size = heap->dense_size;
    Value *dense = heap->dense = memory_extend(heap->dense, (size_t)size * sizeof(Value));
    if (!dense) __builtin_unreachable();
    heap->dense_size = size;
    charge_for_growth(heap, (size - old_size) * sizeof(Value), RATE_NEW_BYTE);
    EACH_ENTRY(page, heap->pages) {
        for (Value *cells; (cells = place_in_array(heap, page)); word_map_remove(&heap->pages, page)) {
            if (!page->value) continue;
            memcpy(cells, as_cells(page->value), HEAP_PAGE_CELLS * sizeof(Value));
            heap->page_count--;
        }
    }
    memset(heap->pages_by_magnitude, 0,
           (size_t)(63 - __builtin_clzll(size)) * sizeof *heap->pages_by_magnitude);
    EACH_ENTRY(stray, heap->strays) {
        for (Value *cell; (cell = place_in_array(heap, stray)); word_map_remove(&heap->strays, stray))
            *cell = stray->value;
    }
    forget_recent(heap);
    TABLE_EACH(kept, heap->kept) {
        uint64_t index = index_of(kept->x, HEAP_OFFSET);
        if (index >= old_size && index < size) SWAP(dense[index], *as_cells(kept->value));
    }
    VECTOR_EACH(pin, heap->pins) *pin->pointer = find_cell(heap, pin->address);
}

bool heap_flatten(Heap *heap, uint64_t cells) {
    enum { SHARE = 4 };
    if (cells <= heap->dense_size) return true;
    cells = (cells + HEAP_PAGE_CELLS - 1) / HEAP_PAGE_CELLS * HEAP_PAGE_CELLS;
    size_t wanted = (size_t)cells * sizeof(Value) * SHARE;
    void *trial = wanted <= memory_available() ? system_map(wanted) : NULL;
    if (!trial) return false;
    system_unmap(trial, wanted);
    grow_array(heap, cells);
    return true;
}

static int magnitude_of(Value address) {
    return 63 - __builtin_clzll(index_of(address, HEAP_OFFSET));
}

static bool try_to_grow_array(Heap *heap, Value address) {
    int magnitude = magnitude_of(address);
    uint64_t pages = 1;
    for (int i = 0; i <= magnitude; i++) pages += heap->pages_by_magnitude[i];
    uint64_t size = (uint64_t)2 << magnitude, growth = size - heap->dense_size;
    if (pages * HEAP_PAGE_CELLS * DENSE_SHARE < growth || growth >= memory_available() / 2 / sizeof(Value))
        return false;
    grow_array(heap, size);
    return true;
}

/* With no secret, since it decides where cells go. A collision only makes a page sooner. */
static uint8_t *crowding_of(const Heap *heap, Value address) {
    return &heap->crowding[fibonacci_hash((uint64_t)(address & ~HEAP_IN_PAGE) / HEAP_PAGE_CELLS,
                                          heap->strays.shift)];
}

/* An array that is filled in order, upwards or downwards, stays in order in memory. */
static Value *cut_page(Heap *heap, bool downwards) {
    if (heap->uncut == heap->uncut_end) {
        size_t pages = MIN(heap->page_count, memory_available() / 4 / sizeof(Value) / HEAP_PAGE_CELLS);
        size_t cells = MAX(MIN(pages, MOST_PAGES_AT_ONCE), 1) * HEAP_PAGE_CELLS;
        heap->uncut = memory_prefault(memory_allocate(cells, sizeof(Value)), cells * sizeof(Value));
        heap->uncut_end = heap->uncut + cells;
        charge_for_growth(heap, cells * sizeof(Value), RATE_NEW_BYTE);
    }
    if (downwards) return heap->uncut_end -= HEAP_PAGE_CELLS;
    return (heap->uncut += HEAP_PAGE_CELLS) - HEAP_PAGE_CELLS;
}

static void add_page(Heap *heap, Value first) {
    word_map_reserve(&heap->pages);
    if (4 * heap->page_count > UINT64_MAX >> heap->recent_shift)
        renew_recent(heap, MIN(heap->recent_shift - 1, 56));
    Value above = (Value)((uint64_t)first + small(HEAP_PAGE_CELLS));
    Value *cells = cut_page(heap, word_map_probe(&heap->pages, above)->key);
    word_map_add(&heap->pages, first, (Value)(uintptr_t)cells);
    heap->page_count++;
    if (heap->strays.count) charge_for_growth(heap, HEAP_PAGE_CELLS, RATE_SCANNED_CELL);
    heap->pages_by_magnitude[magnitude_of(first)]++;
    for (int i = 0; i < HEAP_PAGE_CELLS && heap->strays.count; i++) {
        WordEntry *stray = word_map_probe(&heap->strays, first + small(i));
        if (!stray->key) continue;
        cells[i] = stray->value;
        word_map_remove(&heap->strays, stray);
    }
}

/* Counts one more stray for the address's page, and tells whether that earns the page. */
static bool is_crowded(Heap *heap, Value address) {
    word_map_reserve(&heap->strays);
    if (heap->crowding_size != heap->strays.capacity) {
        uint8_t *crowding = memory_allocate(heap->strays.capacity, 1);
        memory_free(heap->crowding);
        heap->crowding = crowding;
        heap->crowding_size = heap->strays.capacity;
        EACH_ENTRY(stray, heap->strays) {
            if (stray->key) ++*crowding_of(heap, word_entry_key(stray));
        }
    }
    uint8_t *count = crowding_of(heap, address);
    if (++*count < STRAYS_FOR_PAGE) return false;
    *count = 0;
    return true;
}

static Value *add_cell(Heap *heap, Value address) {
    charge_for_growth(heap, 2, RATE_CACHE_MISS);
    if (!is_small(address)) return add_kept(heap, address);
    Value first = address & ~HEAP_IN_PAGE;
    bool ruled_out = word_map_probe(&heap->pages, first)->key;
    if (ruled_out || (heap->page_count >= FREE_PAGES && !is_crowded(heap, address)))
        word_map_add(&heap->strays, address, 0);
    else if (!try_to_grow_array(heap, address))
        add_page(heap, first);
    return heap_cell(heap, address);
}

void heap_store(Heap *heap, Value address, Value value) {
    Value *cell = find_cell(heap, address);
    *(cell ? cell : add_cell(heap, address)) = value;
}

Value *heap_settle(Heap *heap, Value address) {
    Value *cell = find_cell(heap, address);
    if (!cell) cell = add_cell(heap, address);
    WordEntry *stray = word_map_probe(&heap->strays, address);
    if (!stray->key) return cell;

    Value first = address & ~HEAP_IN_PAGE;
    if (!word_map_probe(&heap->pages, first)->key) word_map_add(&heap->pages, first, 0);
    cell = add_kept(heap, address);
    *cell = stray->value;
    word_map_remove(&heap->strays, stray);
    return cell;
}

void heap_pin(Heap *heap, Value address, Value **pointer) {
    *pointer = find_cell(heap, address);
    VECTOR_PUSH(heap->pins, (Pin){pointer, address});
}

void heap_unpin_all(Heap *heap) {
    heap->pins.count = 0;
}

void heap_visit(const Heap *heap, CellVisitor *visit, void *context) {
    visit(context, -HEAP_OFFSET, heap->dense, heap->dense_size);
    EACH_ENTRY(page, heap->pages)
        visit(context, word_entry_key(page), as_cells(page->value), page->value ? HEAP_PAGE_CELLS : 0);
    EACH_ENTRY(stray, heap->strays) visit(context, word_entry_key(stray), &stray->value, 1);
    TABLE_EACH(kept, heap->kept) visit(context, kept->x, as_cells(kept->value), 1);
}

static void list_cells(void *addresses, Value first, const Value *cells, uint64_t count) {
    for (uint64_t i = 0; i < count; i++)
        if (cells[i]) VECTOR_PUSH(*(Values *)addresses, first + small((int64_t)i));
}

void heap_list(const Heap *heap, Values *addresses) {
    heap_visit(heap, list_cells, addresses);
    numbers_sort(addresses);
}
