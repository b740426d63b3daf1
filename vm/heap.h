/* The heap: a cell for every integer. A cell is in the first of these that has it:
 *
 *     the array    low addresses; it doubles once the pages beyond it are a fair share of that
 *     a page       any stretch of 256 addresses in which several cells are in use
 *     a stray      hashed singly
 *     kept         big addresses, and strays that translated code points to
 *
 * Only the array's growth moves a cell that code points to, and it corrects those pointers itself. */
#pragma once

#include "common/base/memory.h"
#include "common/bytecode/heap_layout.h"
#include "common/numbers/number.h"
#include "common/numbers/table.h"
#include "common/numbers/word_map.h"

typedef struct {
    Value **pointer;
    Value address;
} Pin;

typedef struct {
    Value *dense;
    uint64_t dense_size;

    WordMap pages; /* By first address. NULL where a kept cell rules a page out. */
    size_t page_count;
    Value *uncut, *uncut_end;        /* What is left of the block that pages are cut from. */
    uint32_t pages_by_magnitude[64]; /* By the highest bit of their index. */

    WordMap strays;
    uint8_t *crowding; /* By the hash of a page, about how many strays it has. As long as `strays`. */
    size_t crowding_size;

    Table kept; /* Holds pointers into the slabs. */
    VECTOR(Value *) slabs;
    VECTOR(Pin) pins;

    /* Four times as many as there are pages, so that neighbours never share one. */
    RecentPage *recent;
    unsigned recent_shift;
} Heap;

void heap_init(Heap *heap);
void heap_mark(const Heap *heap);

/* What a load of a small address may touch. */
size_t heap_bytes(const Heap *heap);

/* Where translated code looks for the page of an index that is beyond the array. */
static inline RecentPage *heap_recent_page(const Heap *heap, uint64_t index) {
    return &heap->recent[recent_page_slot(index, heap->recent_shift)];
}

/* Puts the address's page there, if it has one. */
void heap_note_page(Heap *heap, Value address);

/* The cell if it is in the array, a page or a stray, until the next store. Otherwise, and for a Value that is
 * no small integer, NULL. */
static inline Value *heap_cell(const Heap *heap, Value address) {
    uint64_t index = index_of(address, HEAP_OFFSET);
    if (index < heap->dense_size) return &heap->dense[index];
    Value *page = (Value *)(uintptr_t)word_map_probe(&heap->pages, address & ~HEAP_IN_PAGE)->value;
    if (page) return &page[small_integer(address & HEAP_IN_PAGE)];
    WordEntry *stray = word_map_probe(&heap->strays, address);
    return stray->key ? &stray->value : NULL;
}

/* The address is an integer from here on. */
Value heap_load(const Heap *heap, Value address);
void heap_store(Heap *heap, Value address, Value value);

/* Gives the cell a place where it stays until the array grows. One at a big address stays for ever. */
Value *heap_settle(Heap *heap, Value address);

/* Makes `*pointer` point to a settled cell from now on, until heap_unpin_all. */
void heap_pin(Heap *heap, Value address, Value **pointer);
void heap_unpin_all(Heap *heap);

/* Grows the array to so many cells, if the memory limit and the system would both give several times that. */
bool heap_flatten(Heap *heap, uint64_t cells);

/* Shows the visitor every stretch of cells that has a place, in no order. */
typedef void CellVisitor(void *context, Value first, const Value *cells, uint64_t count);
void heap_visit(const Heap *heap, CellVisitor *visit, void *context);

/* The addresses of the cells that do not hold 0, from the lowest. */
void heap_list(const Heap *heap, Values *addresses);
