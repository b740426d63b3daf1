#include "common/system/windows/win32.h"

uint64_t system_clock(void) {
    LARGE_INTEGER ticks, rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    return (uint64_t)((double)ticks.QuadPart * 1e9 / (double)rate.QuadPart);
}

static uint64_t nanoseconds_of(FILETIME time) {
    return ((uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime) * 100;
}

uint64_t system_processor_time(void) {
    FILETIME start, end, kernel, user;
    if (!GetProcessTimes(GetCurrentProcess(), &start, &end, &kernel, &user)) return 0;
    return nanoseconds_of(kernel) + nanoseconds_of(user);
}

void system_sleep(uint64_t nanoseconds) {
    uint64_t milliseconds = nanoseconds / 1000000;
    WaitForSingleObject(win32_handled_event(), milliseconds < INFINITE ? (DWORD)milliseconds : INFINITE);
}
