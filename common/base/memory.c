#include "common/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { MAPPED_FROM = 64 << 10 };

/* Goes before the bytes. The size is the one asked for, so that the count is the same on every run. */
typedef struct Block {
    struct Block *next, **link;
    size_t size : sizeof(size_t) * 8 - 1;
    size_t mapped : 1;
} __attribute__((aligned(8))) Block;

_Thread_local MemoryAccount *memory_account;

Exhaustion memory_try(MemoryAccount *account, void (*job)(void *context), void *context) {
    MemoryAccount *outer = memory_account;
    jmp_buf escape, *outer_escape = account->escape;
    memory_account = account;
    account->escape = &escape;
    if (!setjmp(escape)) job(context);
    Exhaustion cause = account->exhaustion;
    account->exhaustion = NOT_EXHAUSTED;
    account->escape = outer_escape;
    memory_account = outer;
    return cause;
}

size_t memory_available(void) {
    return memory_account->limit - MIN(memory_account->used, memory_account->limit);
}

const char *exhaustion_message(Exhaustion cause) {
    switch (cause) {
    case EXHAUSTED_LIMIT: return "memory limit reached";
    case EXHAUSTED_NUMBER:
        return sizeof(long) == 8 ? "a number would be larger than the limit of 4 GiB for one number"
                                 : "a number would be larger than the limit of 128 MiB for one number";
    case EXHAUSTED_PROGRAM: return "the program has too many instructions, or over 4 GiB of text";
    case EXHAUSTED_SOURCE: return "the source and all that it includes are larger than the limit of 256 MiB";
    default: return "out of memory: the system would give no more";
    }
}

void memory_exhausted(Exhaustion cause) {
    memory_account->exhaustion = cause;
    if (memory_account->escape) longjmp(*memory_account->escape, 1);
    memory_account->last_resort(cause);
    __builtin_unreachable();
}

void memory_require(size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > memory_available() ||
        (memory_account->requests_left && !--memory_account->requests_left))
        memory_exhausted(EXHAUSTED_LIMIT);
}

void memory_charge(size_t released, size_t taken) {
    MemoryAccount *account = memory_account;
    account->used += taken - released;
    account->peak = MAX(account->peak, account->used);
}

size_t memory_taken_for(size_t size) {
    enum { HEADER = 8, GRAIN = 16, LEAST = 32 };
    return MAX((size + HEADER + GRAIN - 1) / GRAIN * GRAIN, LEAST);
}

static Block *block_of(void *bytes) {
    return bytes ? (Block *)bytes - 1 : NULL;
}

static void *adopt(Block *block, size_t size, bool mapped) {
    if (!block) memory_exhausted(EXHAUSTED_SYSTEM);
    Block **first = &memory_account->blocks;
    *block = (Block){*first, first, size, mapped};
    if (*first) (*first)->link = &block->next;
    *first = block;
    memory_charge(0, memory_taken_for(sizeof *block + size));
    return block + 1;
}

/* Follows a block that may have moved. */
static void *readopt(Block *block, size_t size) {
    if (!block) memory_exhausted(EXHAUSTED_SYSTEM);
    *block->link = block;
    if (block->next) block->next->link = &block->next;
    memory_charge(memory_taken_for(sizeof *block + block->size), memory_taken_for(sizeof *block + size));
    block->size = size;
    return block + 1;
}

static size_t whole_huge_pages(size_t size) {
    return (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

/* A huge page costs less than a sixteenth of it does in small ones. Gives whole ones, uncleared, if memory is
 * plentiful, and otherwise NULL. */
static void *try_huge(size_t size) {
    void *block = size <= memory_available() / 32 ? system_allocate_huge(sizeof(Block) + size) : NULL;
    return block ? adopt(block, size, false) : NULL;
}

void *memory_allocate(size_t count, size_t size) {
    memory_require(count, size);
    size *= count;
    bool is_middling = size >= HUGE_PAGE / 4 && size < 8 * (size_t)HUGE_PAGE;
    void *huge = is_middling ? try_huge(whole_huge_pages(size)) : NULL;
    if (huge) return memset(huge, 0, size);
    void *bytes = adopt(calloc(sizeof(Block) + size, 1), size, false);
    system_prefer_huge_pages(bytes, size);
    return bytes;
}

void *memory_resize(void *bytes, size_t count, size_t size) {
    Block *block = block_of(bytes);
    size_t before = block ? block->size : 0;
    if (__builtin_mul_overflow(count, size, &size)) memory_exhausted(EXHAUSTED_LIMIT);
    if (size > before) memory_require(size - before, 1);
    bytes = block ? readopt(realloc(block, sizeof *block + size), size)
                  : adopt(malloc(sizeof *block + size), size, false);
    system_prefer_huge_pages(bytes, size);
    return bytes;
}

void *memory_extend(void *bytes, size_t size) {
    Block *block = block_of(bytes);
    size_t before = block ? block->size : 0;
    memory_require(size - before, 1);
    if (block && block->mapped)
        return readopt(system_remap(block, sizeof *block + before, sizeof *block + size), size);
    bool mapped = size >= MAPPED_FROM;
    Block *fresh = mapped ? system_map(sizeof *block + size) : calloc(sizeof *block + size, 1);
    void *larger = adopt(fresh, size, mapped);
    if (bytes) memcpy(larger, bytes, before);
    memory_free(bytes);
    return larger;
}

void memory_free(void *bytes) {
    Block *block = block_of(bytes);
    if (!block) return;
    *block->link = block->next;
    if (block->next) block->next->link = block->link;
    memory_charge(memory_taken_for(sizeof *block + block->size), 0);
    if (block->mapped)
        system_unmap(block, sizeof *block + block->size);
    else
        free(block);
}

void memory_free_all(void) {
    for (Block *block = memory_account->blocks, *next; block; block = next) {
        next = block->next;
        memory_free(block + 1);
    }
}

void *vector_grow(void *items, size_t *capacity, size_t needed, size_t item_size) {
    size_t wanted = MAX(needed, MAX(*capacity * 2, 8)), bytes = *capacity * item_size;
    bool is_middling = wanted >= HUGE_PAGE / 8 / item_size && wanted < 4 * (size_t)HUGE_PAGE / item_size;
    void *huge = is_middling ? try_huge(4 * (size_t)HUGE_PAGE) : NULL;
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
