#include "vm/fast/cache.h"

enum { BLOCK_BYTES = 32 << 10, MOST_BYTES = 48 << 20, HOT_ROOT = 12, HOT_EXIT = 6 };

void cache_init(Cache *cache) {
    *cache = (Cache){.hot_root = HOT_ROOT, .hot_exit = HOT_EXIT};
}

void cache_flush(Cache *cache) {
    VECTOR_EACH(pc, cache->rooted) cache->roots[*pc] = NULL;
    VECTOR_EACH(block, cache->blocks) memory_free(*block);
    cache->flushes += cache->rooted.count > 0;
    cache->rooted.count = cache->blocks.count = cache->origins.count = cache->bytes = 0;
    cache->code = cache->data = (Arena){0};
}

void cache_free(Cache *cache) {
    cache_flush(cache);
    VECTOR_FREE(cache->rooted);
    VECTOR_FREE(cache->blocks);
    VECTOR_FREE(cache->origins);
    memory_free(cache->roots);
    memory_free(cache->anchors);
    memory_free(cache->temporaries);
    memory_free(cache->trace);
}

static void *enlarge(void *array, size_t count, size_t larger, size_t item_size) {
    void *copy = memory_allocate(larger, item_size);
    if (array) memcpy(copy, array, count * item_size);
    memory_free(array);
    return copy;
}

void cache_fit(Cache *cache, size_t size) {
    if (size <= cache->size) return;
    size = MAX(size, cache->size + cache->size / 2);
    cache->roots = enlarge(cache->roots, cache->size, size, sizeof(Word *));
    cache->anchors = enlarge(cache->anchors, cache->size, size, sizeof(Anchor));
    cache->size = size;
}

void cache_reserve(Cache *cache, Arena *arena, size_t bytes) {
    if ((size_t)(arena->end - arena->next) >= bytes) return;
    bytes = MAX(2 * bytes, BLOCK_BYTES);
    VECTOR_RESERVE(cache->blocks, 1);
    arena->next = VECTOR_PUSH(cache->blocks, memory_resize(NULL, bytes, 1));
    arena->end = arena->next + bytes;
    cache->bytes += bytes;
}

void *cache_allocate(Cache *cache, size_t bytes) {
    bytes = (bytes + sizeof(Word) - 1) / sizeof(Word) * sizeof(Word);
    cache_reserve(cache, &cache->data, bytes);
    cache->data.next += bytes;
    return memset(cache->data.next - bytes, 0, bytes);
}

bool cache_is_full(const Cache *cache) {
    return cache->bytes > MIN(MOST_BYTES, memory_account.limit / 4);
}

uint32_t cache_origin(const Cache *cache, const Word *inside) {
    VECTOR_EACH(origin, cache->origins) {
        if (inside > origin->start && inside <= origin->start + origin->length) return origin->pc;
    }
    return NONE;
}

void cache_add_case(Cache *cache, Exit *exit, Value key, Word *target) {
    /* Mostly empty, so that a lookup seldom needs a second probe. */
    if (4 * ++exit->case_count > exit->case_mask) {
        const Case *old = exit->cases, *end = old + exit->case_mask + 1;
        exit->case_mask = MAX(2 * exit->case_mask + 1, 31);
        exit->cases = cache_allocate(cache, (exit->case_mask + 1) * sizeof(Case));
        for (; old < end; old++)
            if (old->target) *exit_case(exit, old->key) = *old;
    }
    *exit_case(exit, key) = (Case){key, target};
}
