/* Counted allocation, so that one limit covers everything and no caller ever sees NULL. Any allocation may
 * jump away. Every block belongs to an account, which can free them all, so nothing is lost by that. GMP
 * allocates by itself, since it cannot be jumped out of: numbers ask for room before they compute, and are
 * charged afterwards. */
#pragma once

#include <setjmp.h>

#include "common/base/base.h"
#include "common/system/system.h"

typedef enum {
    NOT_EXHAUSTED,
    EXHAUSTED_LIMIT,
    EXHAUSTED_SYSTEM,
    EXHAUSTED_NUMBER,
    EXHAUSTED_PROGRAM,
    EXHAUSTED_SOURCE
} Exhaustion;

#define NO_MEMORY_LIMIT (SIZE_MAX / 2)
#define DEFAULT_MEMORY_LIMIT MIN((size_t)2 << 30, NO_MEMORY_LIMIT)

typedef struct {
    size_t used, peak, limit;
    size_t requests_left; /* For the tests: if not 0, the request that brings it to 0 is refused. */
    uint64_t secret;      /* See secret.h. 0 until it is needed. */
    struct Block *blocks;
    Exhaustion exhaustion;
    jmp_buf *escape;                       /* Of the innermost memory_try, */
    void (*last_resort)(Exhaustion cause); /* or with none, what to call. It must not return. */
} MemoryAccount;

/* The account that this thread is working for. A block is resized and freed under the one that made it. */
extern _Thread_local MemoryAccount *memory_account;

/* Does the job for the account, and tells what cut it short, if anything. */
Exhaustion memory_try(MemoryAccount *account, void (*job)(void *context), void *context);

/* Frees every block of the present account. */
void memory_free_all(void);

size_t memory_available(void);
_Noreturn void memory_exhausted(Exhaustion cause);
const char *exhaustion_message(Exhaustion cause);

/* Gives up at once if `count` items of `size` bytes could not be allocated. */
void memory_require(size_t count, size_t size);

/* What malloc takes for a block, as glibc does it. Others differ little, and the count must be the same on
 * all. */
size_t memory_taken_for(size_t size);

/* Counts memory that was allocated elsewhere. */
void memory_charge(size_t released, size_t taken);

/* For a block that is about to be filled: it saves a fault for each page. Returns the block. */
static inline void *memory_prefault(void *block, size_t size) {
    system_prefault(block, size);
    return block;
}

/* Returns zeroed memory. */
void *memory_allocate(size_t count, size_t size);
void *memory_resize(void *block, size_t count, size_t size);

void memory_free(void *block);

/* Grows a block, from NULL at first. New bytes are zero, and in a large block cost nothing until touched. */
__attribute__((returns_nonnull)) void *memory_extend(void *block, size_t size);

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
/* The item is made first, so that the count never includes one that failed to be. */
#define VECTOR_PUSH(vector, ...)                            \
    ({                                                      \
        __typeof__(*(vector).items) pushed = (__VA_ARGS__); \
        VECTOR_RESERVE(vector, 1);                          \
        if (!(vector).items) __builtin_unreachable();       \
        (vector).items[(vector).count++] = pushed;          \
    })
#define VECTOR_POP(vector) ((vector).items[--(vector).count])
#define VECTOR_LAST(vector) ((vector).items[(vector).count - 1])
#define VECTOR_FREE(vector) \
    (memory_free((vector).items), (vector).items = NULL, (vector).count = (vector).capacity = 0)
#define VECTOR_EACH(item, vector)                              \
    for (__typeof__(*(vector).items) *(item) = (vector).items; \
         (item) && (item) < (vector).items + (vector).count; (item)++)

typedef VECTOR(uint32_t) Indexes;
