#include <sys/ioctl.h>
#include <unistd.h>

#include "common/system/system.h"

bool system_is_terminal(int descriptor) {
    return isatty(descriptor);
}

bool system_terminal_size(size_t *rows, size_t *columns) {
    struct winsize size;
    if (ioctl(STANDARD_ERROR, TIOCGWINSZ, &size) != 0) return false;
    *rows = size.ws_row;
    *columns = size.ws_col;
    return true;
}

bool system_terminal_has_escapes(void) {
    return isatty(STANDARD_ERROR);
}

int system_open_terminal(void) {
    return system_open("/dev/tty");
}
