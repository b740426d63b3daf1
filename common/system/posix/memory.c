/* With no pages of our own to map, every block is malloc's. */
#include <stdlib.h>
#include <string.h>

#include "common/system/system.h"

void *system_map(size_t size) {
    return calloc(size, 1);
}

void *system_remap(void *block, size_t size, size_t larger_size) {
    char *larger = realloc(block, larger_size);
    if (larger) memset(larger + size, 0, larger_size - size);
    return larger;
}

void system_unmap(void *block, size_t size) {
    (void)size;
    free(block);
}

void *system_allocate_huge(size_t size) {
    (void)size;
    return NULL;
}

void system_prefer_huge_pages(void *block, size_t size) {
    (void)block, (void)size;
}

void system_prefault(void *block, size_t size) {
    (void)block, (void)size;
}
