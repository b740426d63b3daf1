/* Each object that a host holds begins with the arena that has all its memory. */
#pragma once

#include <fenv.h>
#include <stdlib.h>

#include "common/base/text.h"
#include "common/numbers/object.h"
#include "library/esovm.h"

/* Returns a zeroed object, or NULL. */
static inline void *handle_new(size_t size, size_t memory_limit) {
    Arena *arena = calloc(1, size);
    if (arena) arena_open(arena, memory_limit ? MIN(memory_limit, NO_MEMORY_LIMIT) : DEFAULT_MEMORY_LIMIT);
    return arena;
}

static inline void handle_free(void *handle) {
    if (handle) arena_close(handle);
    free(handle);
}

/* A host may have chosen another rounding, or traps. Its own code runs with those, and ours never does. */
static inline void leave_host(fenv_t *host) {
    fegetenv(host);
    fesetenv(FE_DFL_ENV);
}

static inline void return_to_host(const fenv_t *host) {
    fesetenv(host);
}

/* As memory_try, for a job that may compute with doubles. */
static inline Exhaustion handle_try(Arena *arena, fenv_t *host, void (*job)(void *context), void *context) {
    leave_host(host);
    Exhaustion exhaustion = memory_try(&arena->memory, job, context);
    return_to_host(host);
    return exhaustion;
}

/* A host may pass NULL for nothing. */
static inline Slice host_slice(const void *bytes, size_t length) {
    return (Slice){length ? bytes : "", length};
}
