#include "common/command/terminal.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/command/file.h"

/* Close enough to place a caret, without Unicode's tables in the VM. */
static size_t columns_of(uint32_t code_point) {
    switch (code_point) {
    case 0x0300 ... 0x036F:
    case 0x200B ... 0x200D:
    case 0xFE00 ... 0xFE0F: return 0;
    case 0x1100 ... 0x115F:
    case 0x2E80 ... 0xA4CF:
    case 0xAC00 ... 0xD7A3:
    case 0xF900 ... 0xFAFF:
    case 0xFF00 ... 0xFF60:
    case 0x1F300 ... 0x1FAFF:
    case 0x20000 ... 0x3FFFD: return 2;
    default: return 1;
    }
}

size_t terminal_append_character(Buffer *buffer, uint32_t code_point) {
    if (!is_control(code_point)) {
        buffer_append_character(buffer, code_point);
        return columns_of(code_point);
    }
    size_t before = buffer->count;
    buffer_printf(buffer, code_point < 0x80 ? "\\x%02x" : "\\u%04x", code_point);
    return buffer->count - before;
}

void terminal_append(Buffer *buffer, Slice text) {
    while (text.length) terminal_append_character(buffer, utf8_take(&text));
}

size_t terminal_append_source_character(Buffer *buffer, uint32_t code_point) {
    enum { TAB_WIDTH = 4 };
    if (code_point != '\t') return terminal_append_character(buffer, code_point);
    buffer_repeat(buffer, ' ', TAB_WIDTH);
    return TAB_WIDTH;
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
