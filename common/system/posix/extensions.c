/* What POSIX has no direct way to do. */
#include <string.h>

#include "common/system/posix/posix.h"

static const char *own_name;

void posix_start(const char *first_argument) {
    own_name = first_argument;
}

/* The best that can be done is to look where the shell did. */
const char *system_own_file(void) {
    static FilePath found;
    if (!own_name || strchr(own_name, '/')) return own_name;
    return posix_search_path(own_name, &found) ? found.text : NULL;
}

int posix_open_nameless(void) {
    return posix_open_temporary();
}
