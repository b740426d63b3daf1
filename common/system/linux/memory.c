/* Page faults are most of the cost of filling a large block, so large blocks go on huge pages, and grow
 * without being copied. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "common/system/system.h"

enum { PAGE = 4096, MAPPED_HUGE_FROM = HUGE_PAGE / 4 };

/* ThreadSanitizer does not see mremap, and takes a reused address for a race. */
#if defined __SANITIZE_THREAD__ || defined NO_REMAP
enum { CAN_REMAP = false };
#else
enum { CAN_REMAP = true };
#endif

static void advise(void *bytes, size_t size, int advice) {
    uintptr_t before = (uintptr_t)bytes % PAGE;
    madvise((char *)bytes - before, size + before, advice);
}

/* Linux aligns a mapping that is a whole number of huge pages. */
static size_t mapped_size(size_t size) {
    return size < MAPPED_HUGE_FROM ? size : (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

static void *mapping(void *address, size_t size) {
    if (address == MAP_FAILED) return NULL;
    if (size >= MAPPED_HUGE_FROM) advise(address, mapped_size(size), MADV_HUGEPAGE);
    return address;
}

void *system_map(size_t size) {
    return mapping(mmap(NULL, mapped_size(size), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0),
                   size);
}

void *system_remap(void *block, size_t size, size_t larger_size) {
    /* Small pages would stay small, so a block is moved as it becomes huge. */
    if (CAN_REMAP && (size >= MAPPED_HUGE_FROM || larger_size < MAPPED_HUGE_FROM))
        return mapping(mremap(block, mapped_size(size), mapped_size(larger_size), MREMAP_MAYMOVE),
                       larger_size);
    void *larger = system_map(larger_size);
    if (!larger) return NULL;
    memcpy(larger, block, size);
    system_unmap(block, size);
    return larger;
}

void system_unmap(void *block, size_t size) {
    munmap(block, mapped_size(size));
}

void *system_allocate_huge(size_t size) {
    void *block;
    if (posix_memalign(&block, HUGE_PAGE, size) != 0) return NULL;
    advise(block, size / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    return block;
}

/* Advising only part of a mapping would split it, and realloc could then no longer move it without copying.
 */
void system_prefer_huge_pages(void *block, size_t size) {
    if (size >= HUGE_PAGES_FROM) advise(block, size, MADV_HUGEPAGE);
}

void system_prefault(void *block, size_t size) {
#ifdef MADV_POPULATE_WRITE
    if (size >= 16 * (size_t)PAGE) advise(block, size, MADV_POPULATE_WRITE);
#endif
    (void)block, (void)size;
}
