#include "common/command/process.h"

#include <gmp.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>

#include "common/command/report.h"
#include "common/numbers/object.h"

static void (*before_ending)(void);

/* GMP's own allocator would abort, and its manual allows no other way out than to end the process. */
static void *resize_for_gmp(void *block, size_t old_size, size_t new_size) {
    (void)old_size;
    block = realloc(block, new_size);
    if (block) return memory_prefer_huge_pages(block, new_size);
    if (before_ending) before_ending();
    fatal(STATUS_LIMIT, "%s", exhaustion_message(EXHAUSTED_SYSTEM));
}

static void *allocate_for_gmp(size_t size) {
    return resize_for_gmp(NULL, 0, size);
}

static void give_up(Exhaustion cause) {
    fatal(STATUS_LIMIT, "%s",
          cause == EXHAUSTED_LIMIT ? "memory limit reached before the program could start (--max-memory)"
                                   : exhaustion_message(cause));
}

static Realm realm;

static void close_realm(void) {
    realm_close(&realm);
}

// NOLINTNEXTLINE(bugprone-reserved-identifier)
void __lsan_do_leak_check(void) __attribute__((weak));

void process_open_realm(void) {
    /* A leak checker cannot follow the list through mapped blocks. With none, the exit frees all sooner. */
    if (__lsan_do_leak_check) atexit(close_realm);
    realm_open(&realm, NO_MEMORY_LIMIT);
    realm.memory.last_resort = give_up;
    memory_account = &realm.memory;
}

void process_prepare(void (*last_words)(void)) {
    process_open_realm();
    before_ending = last_words;
    mp_set_memory_functions(allocate_for_gmp, resize_for_gmp, NULL);
    signal(SIGXFSZ, SIG_IGN);
#ifdef M_TRIM_THRESHOLD
    /* Growing numbers free and take memory in waves. Giving it back each time costs page faults. */
    mallopt(M_TRIM_THRESHOLD, 2 * HUGE_PAGES_FROM);
    mallopt(M_MMAP_THRESHOLD, HUGE_PAGES_FROM);
#endif
}
