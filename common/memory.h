/* Counted allocation. Everything, GMP included, allocates here, so one limit covers the whole process
 * and no caller ever sees NULL. */
#pragma once

#include "common/base.h"

typedef struct {
    size_t used, peak, limit;
    /* Must not return. `by_system` tells a refusal by the system from reaching `limit`. When this is
     * NULL, running out prints a message and exits. */
    void (*on_exhausted)(bool by_system);
} MemoryAccount;

extern MemoryAccount memory_account;

size_t memory_available(void);
_Noreturn void memory_exhausted(bool by_system);

/* Gives up at once if `count` items of `size` bytes could not be allocated. */
void memory_require(size_t count, size_t size);

/* Returns zeroed memory. */
void *memory_allocate(size_t count, size_t size);
void *memory_resize(void *block, size_t count, size_t size);
void memory_free(void *block);

/* Grows a block of whole pages, from NULL at first. New bytes are zero, and cost nothing until touched. */
void *memory_map(void *block, size_t old_size, size_t new_size);
void memory_unmap(void *block, size_t size);

/* A growable array of any type. A zeroed one is empty. */
#define VECTOR(Type)            \
    struct {                    \
        Type *items;            \
        size_t count, capacity; \
    }

void *vector_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

#define VECTOR_RESERVE(vector, extra)                                                                        \
    (UNLIKELY((vector).capacity - (vector).count < (extra))                                                  \
         ? (void)((vector).items = vector_grow((vector).items, &(vector).capacity, (vector).count + (extra), \
                                               sizeof(__typeof__(*(vector).items))))                         \
         : (void)0)
#define VECTOR_PUSH(vector, ...) (VECTOR_RESERVE(vector, 1), (vector).items[(vector).count++] = (__VA_ARGS__))
#define VECTOR_POP(vector) ((vector).items[--(vector).count])
#define VECTOR_LAST(vector) ((vector).items[(vector).count - 1])
#define VECTOR_FREE(vector) \
    (memory_free((vector).items), (vector).items = NULL, (vector).count = (vector).capacity = 0)
#define VECTOR_EACH(item, vector)                              \
    for (__typeof__(*(vector).items) *(item) = (vector).items; \
         (item) && (item) < (vector).items + (vector).count; (item)++)

typedef VECTOR(uint32_t) Indexes;
