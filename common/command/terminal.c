#include "common/command/terminal.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "common/command/file.h"

ScreenSize terminal_size(void) {
    enum { FEWEST_COLUMNS = 30 };
    struct winsize size;
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || !size.ws_col) return (ScreenSize){40, 122};
    return (ScreenSize){size.ws_row, MAX(size.ws_col, FEWEST_COLUMNS)};
}

bool terminal_has_colour(void) {
    static int answer = -1;
    if (answer < 0) {
        const char *refusal = getenv("NO_COLOR"), *kind = getenv("TERM");
        answer = !(refusal && *refusal) && !(kind && strcmp(kind, "dumb") == 0) && isatty(STDERR_FILENO);
    }
    return answer;
}

void terminal_style(Buffer *buffer, const char *style) {
    if (terminal_has_colour()) buffer_printf(buffer, "\x1b[%sm", style);
}

void terminal_show(Buffer *buffer) {
    file_write_all(STDERR_FILENO, buffer_slice(buffer));
    VECTOR_FREE(*buffer);
}
