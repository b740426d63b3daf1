#include "common/base/memory.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "common/command/report.h"

enum { BLOCK_OVERHEAD = 8 };

MemoryAccount memory_account = {.limit = SIZE_MAX / 2};

size_t memory_available(void) {
    return memory_account.limit - MIN(memory_account.used, memory_account.limit);
}

const char *exhaustion_message(Exhaustion cause) {
    return cause == EXHAUSTED_NUMBER ? "a number would be larger than the limit of 4 GiB for one number"
                                     : "out of memory: the system would give no more";
}

void memory_exhausted(Exhaustion cause) {
    if (memory_account.on_exhausted) memory_account.on_exhausted(cause);
    fatal(STATUS_LIMIT, "%s", exhaustion_message(cause));
}

void memory_require(size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > memory_available() ||
        (memory_account.requests_left && !--memory_account.requests_left))
        memory_exhausted(EXHAUSTED_LIMIT);
}

static size_t charge_for(void *block) {
    return block ? malloc_usable_size(block) + BLOCK_OVERHEAD : 0;
}

void memory_charge(size_t released, size_t taken) {
    memory_account.used += taken - released;
    memory_account.peak = MAX(memory_account.peak, memory_account.used);
}

/* Page faults are most of the cost of filling a large block. Advising only part of a mapping would split
 * it, and realloc could then no longer move it without copying. */
void *memory_prefer_huge_pages(void *block, size_t size) {
    const uintptr_t page = 4096, before = (uintptr_t)block % page;
    if (size >= HUGE_PAGES_FROM) madvise((char *)block - before, size + before, MADV_HUGEPAGE);
    return block;
}

void *memory_prefault(void *block, size_t size) {
#ifdef MADV_POPULATE_WRITE
    const uintptr_t page = 4096, before = (uintptr_t)block % page;
    if (size >= 16 * page) madvise((char *)block - before, size + before, MADV_POPULATE_WRITE);
#endif
    (void)size;
    return block;
}

static size_t whole_huge_pages(size_t size) {
    return (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

void *memory_allocate(size_t count, size_t size) {
    memory_require(count, size);
    size_t bytes = count * size;
    void *block = bytes >= HUGE_PAGE / 4 && bytes < 8 * (size_t)HUGE_PAGE
                      ? memory_try_huge(whole_huge_pages(bytes))
                      : NULL;
    if (block) return memset(block, 0, bytes);
    block = calloc(MAX(bytes, 1), 1);
    if (!block) memory_exhausted(EXHAUSTED_SYSTEM);
    memory_charge(0, charge_for(block));
    return memory_prefer_huge_pages(block, malloc_usable_size(block));
}

void *memory_resize(void *block, size_t count, size_t size) {
    size_t before = charge_for(block), bytes;
    if (__builtin_mul_overflow(count, size, &bytes)) memory_exhausted(EXHAUSTED_LIMIT);
    if (bytes > before) memory_require(bytes - before, 1);
    block = realloc(block, MAX(bytes, 1));
    if (!block) memory_exhausted(EXHAUSTED_SYSTEM);
    memory_charge(before, charge_for(block));
    return memory_prefer_huge_pages(block, malloc_usable_size(block));
}

void memory_free(void *block) {
    memory_charge(charge_for(block), 0);
    free(block);
}

/* Linux aligns a mapping that is a whole number of huge pages. */
static size_t mapped_size(size_t size) {
    return size < HUGE_PAGE / 4 ? size : whole_huge_pages(size);
}

void *memory_map(void *block, size_t old_size, size_t new_size) {
    memory_require(new_size - old_size, 1);
    size_t size = mapped_size(new_size);
    if (block && old_size < HUGE_PAGE / 4 && size >= HUGE_PAGE) {
        /* Small pages would stay small. */
        void *fresh = memcpy(memory_map(NULL, 0, new_size), block, old_size);
        memory_unmap(block, old_size);
        return fresh;
    }
    block = block ? mremap(block, mapped_size(old_size), size, MREMAP_MAYMOVE)
                  : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED) memory_exhausted(EXHAUSTED_SYSTEM);
    memory_charge(old_size, new_size);
    if (size >= HUGE_PAGE) madvise(block, size, MADV_HUGEPAGE);
    return block;
}

void memory_unmap(void *block, size_t size) {
    if (!block) return;
    munmap(block, mapped_size(size));
    memory_charge(size, 0);
}

void *memory_try_huge(size_t size) {
    if (size > memory_available() / 32) return NULL;
    void *block = aligned_alloc(HUGE_PAGE, size);
    if (!block) return NULL;
    memory_charge(0, charge_for(block));
    madvise(block, size, MADV_HUGEPAGE);
    return block;
}

void *vector_grow(void *items, size_t *capacity, size_t needed, size_t item_size) {
    size_t wanted = MAX(needed, MAX(*capacity * 2, 8)), bytes = *capacity * item_size;
    bool is_middling = wanted >= HUGE_PAGE / 8 / item_size && wanted < 4 * (size_t)HUGE_PAGE / item_size;
    void *huge = is_middling ? memory_try_huge(4 * (size_t)HUGE_PAGE) : NULL;
    if (huge) {
        if (items) memcpy(huge, items, bytes);
        memory_free(items);
        *capacity = 4 * (size_t)HUGE_PAGE / item_size;
        return huge;
    }
    items = memory_resize(items, wanted, item_size);
    *capacity = wanted;
    return items;
}
