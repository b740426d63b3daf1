/* Stands between the static library and the system's memory, and counts GMP's as a host that uses it may.
 *
 *     memory refuse    refuses each request in turn, on every trip
 *     memory N         takes N trips
 */
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "tests/hosts/tour.h"

static long blocks, mapped_bytes, gmp_bytes, gmp_requests;
static long requests_left; /* If above 0, the request that brings it to 0 is refused. */

static bool refuses(void) {
    return requests_left > 0 && --requests_left == 0;
}

static void *counted(void *block) {
    blocks += block != NULL;
    return block;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap chooses these names.
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
int __real_posix_memalign(void **block, size_t alignment, size_t size);
void __real_free(void *block);
void *__real_mmap(void *address, size_t size, int protection, int flags, int file, off_t offset);
void *__real_mremap(void *address, size_t before, size_t size, int flags, ...);
int __real_munmap(void *address, size_t size);

void *__wrap_malloc(size_t size) {
    return refuses() ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return refuses() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size) {
    return !block ? __wrap_malloc(size) : refuses() ? NULL : __real_realloc(block, size);
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t size) {
    int error = refuses() ? -1 : __real_posix_memalign(block, alignment, size);
    blocks += !error;
    return error;
}

void __wrap_free(void *block) {
    blocks -= block != NULL;
    __real_free(block);
}

void *__wrap_mmap(void *address, size_t size, int protection, int flags, int file, off_t offset) {
    if (refuses()) return MAP_FAILED;
    mapped_bytes += (long)size;
    return __real_mmap(address, size, protection, flags, file, offset);
}

void *__wrap_mremap(void *address, size_t before, size_t size, int flags, ...) {
    if (refuses()) return MAP_FAILED;
    mapped_bytes += (long)(size - before);
    return __real_mremap(address, before, size, flags);
}

int __wrap_munmap(void *address, size_t size) {
    mapped_bytes -= (long)size;
    return __real_munmap(address, size);
}
// NOLINTEND(bugprone-reserved-identifier)

static void *gmp_resize(void *block, size_t before, size_t size) {
    gmp_requests++;
    gmp_bytes += (long)(size - before);
    return __real_realloc(block, size);
}

static void *gmp_allocate(size_t size) {
    return gmp_resize(NULL, 0, size);
}

static void gmp_free(void *block, size_t size) {
    gmp_bytes -= (long)size;
    __real_free(block);
}

static void check_trip(const Trip *trip, bool may_run_out) {
    esovm_status status = take_trip(trip);
    require(status == trip->status || (may_run_out && status == ESOVM_NO_MEMORY), "the status is wrong",
            trip);
    require(!blocks && !mapped_bytes && !gmp_bytes, "memory is left", trip);
}

static long refuse_each_request(const Trip *trip) {
    long request = 0;
    check_trip(trip, false);
    do {
        requests_left = ++request;
        check_trip(trip, true);
    } while (!requests_left);
    requests_left = 0;
    return request - 1;
}

int main(int argc, char **argv) {
    require(argc == 2, "usage: memory refuse|COUNT", NULL);
    mp_set_memory_functions(gmp_allocate, gmp_resize, gmp_free);
    long refused = 0, count = strtol(argv[1], NULL, 10);
    for (size_t i = 0; i < trip_count && !count; i++) refused += refuse_each_request(&trips[i]);
    /* Those that run until they meet a limit take far longer, so they get fewer turns. */
    for (size_t turn = 0, taken = 0; trip_count && taken < (size_t)count; turn++) {
        const Trip *trip = &trips[turn % trip_count];
        if (trip->status >= ESOVM_NO_MEMORY && turn / trip_count % 16) continue;
        check_trip(trip, false);
        taken++;
    }
    void *(*allocator)(size_t);
    mp_get_memory_functions(&allocator, NULL, NULL);
    require(allocator == gmp_allocate && gmp_requests, "the host's GMP allocator was not used", NULL);
    printf("%ld\n", count ? count : refused);
    return 0;
}
