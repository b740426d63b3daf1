#include "common/command/terminal.h"

#include <string.h>

#include "common/system/system.h"

ScreenSize terminal_size(void) {
    enum { FEWEST_COLUMNS = 30 };
    size_t rows, columns;
    if (!system_terminal_size(&rows, &columns) || !columns) return (ScreenSize){40, 122};
    return (ScreenSize){rows, MAX(columns, FEWEST_COLUMNS)};
}

bool terminal_has_colour(void) {
    static int answer = -1;
    if (answer < 0) {
        answer = !*environment("NO_COLOR") && strcmp(environment("TERM"), "dumb") != 0 &&
                 system_terminal_has_escapes();
    }
    return answer;
}

void terminal_style(Buffer *buffer, const char *style) {
    if (terminal_has_colour()) buffer_printf(buffer, "\x1b[%sm", style);
}

void terminal_show(Buffer *buffer) {
    write_standard_error(buffer_slice(buffer));
    VECTOR_FREE(*buffer);
}

void write_standard_error(Slice bytes) {
    system_write(STANDARD_ERROR, bytes.bytes, bytes.length);
}

const char *environment(const char *name) {
    const char *value = system_variable(name);
    return value ? value : "";
}
