#include "common/command/process.h"

#include <gmp.h>
#include <stdlib.h>

#include "common/command/report.h"
#include "common/command/terminal.h"
#include "common/numbers/object.h"

static void (*before_ending)(void);

/* This needs no memory. */
static _Noreturn void give_up(Exhaustion cause) {
    const char *pieces[] = {command_name, ": error: ",
                            cause == EXHAUSTED_LIMIT
                                ? "memory limit reached before the program could start (--max-memory)"
                                : exhaustion_message(cause),
                            "\n"};
    for (size_t i = 0; i < COUNT_OF(pieces); i++) write_standard_error(slice_of(pieces[i]));
    if (before_early_exit) before_early_exit(STATUS_LIMIT, pieces[2]);
    system_exit(STATUS_LIMIT);
}

/* GMP's own allocator would abort, and its manual allows no other way out than to end the process. */
static void *resize_for_gmp(void *block, size_t old_size, size_t new_size) {
    (void)old_size;
    block = realloc(block, new_size);
    if (!block && before_ending) before_ending();
    if (!block) give_up(EXHAUSTED_SYSTEM);
    system_prefer_huge_pages(block, new_size);
    return block;
}

static void *allocate_for_gmp(size_t size) {
    return resize_for_gmp(NULL, 0, size);
}

static Arena arena;

static void close_arena(void) {
    arena_close(&arena);
}

#ifndef __has_feature
#define __has_feature(feature) 0 // NOLINT(bugprone-reserved-identifier)
#endif
#if defined __SANITIZE_ADDRESS__ || __has_feature(address_sanitizer)
enum { CHECKS_LEAKS = true };
#else
enum { CHECKS_LEAKS = false };
#endif

void process_open_arena(void) {
    /* A leak checker cannot follow the list through mapped blocks. With none, the exit frees all sooner. */
    if (CHECKS_LEAKS) atexit(close_arena);
    arena_open(&arena, NO_MEMORY_LIMIT);
    arena.memory.last_resort = give_up;
    memory_account = &arena.memory;
}

void process_prepare(void (*last_words)(void)) {
    process_open_arena();
    before_ending = last_words;
    mp_set_memory_functions(allocate_for_gmp, resize_for_gmp, NULL);
}
