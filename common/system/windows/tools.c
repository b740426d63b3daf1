/* There is no native runtime for this system, so no C compiler is run. */
#include <errno.h>

#include "common/system/system.h"

static bool refuse(void) {
    errno = ENOSYS;
    return false;
}

bool system_open_workspace(FilePath *folder) {
    (void)folder;
    return refuse();
}

void system_close_workspace(void) {
}

bool system_start_tool(char *const *arguments, const char *log) {
    (void)arguments, (void)log;
    return refuse();
}

bool system_can_save(const char *path) {
    (void)path;
    return true;
}

size_t system_most_tools(void) {
    return 1;
}

bool system_await_tool(void) {
    return refuse();
}

bool system_ends_within(uint64_t nanoseconds, void (*job)(void *context), void *context) {
    (void)nanoseconds, (void)job, (void)context;
    return true;
}
