#include <malloc.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/system/posix/posix.h"

void posix_start(const char *first_argument) {
    (void)first_argument;
#ifdef M_TRIM_THRESHOLD
    /* Growing numbers free and take memory in waves. Giving it back each time costs page faults. */
    mallopt(M_TRIM_THRESHOLD, 2 * HUGE_PAGES_FROM);
    mallopt(M_MMAP_THRESHOLD, HUGE_PAGES_FROM);
#endif
}

/* A judge's sandbox may have no /proc. */
const char *system_own_file(void) {
    static const char self[] = "/proc/self/exe";
    return access(self, F_OK) == 0 ? self : (const char *)getauxval(AT_EXECFN);
}

int posix_open_nameless(void) {
    int descriptor = memfd_create("bytecode", 0);
    return descriptor >= 0 ? descriptor : posix_open_temporary();
}
