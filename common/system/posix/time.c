#include <time.h>

#include "common/system/system.h"

enum { SECOND = 1000000000 };

static uint64_t read_clock(clockid_t clock) {
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec;
}

uint64_t system_clock(void) {
    return read_clock(CLOCK_MONOTONIC);
}

uint64_t system_processor_time(void) {
    return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

void system_sleep(uint64_t nanoseconds) {
    nanosleep(&(struct timespec){(time_t)(nanoseconds / SECOND), (long)(nanoseconds % SECOND)}, NULL);
}
