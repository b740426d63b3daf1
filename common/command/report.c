#include "common/command/report.h"

#include <stdlib.h>

#include "common/command/terminal.h"

/* How much of a long line is shown, in characters. */
enum { SHOWN_BEFORE_CARET = 70, SHOWN_IN_ALL = 110 };

const char *command_name = "esovm";

void append_source_line(Buffer *out, Slice line, Position position) {
    buffer_printf(out, "%5u | ", position.line);
    uint32_t column = 1;
    size_t indent = 0;
    if (position.column > SHOWN_IN_ALL - 10) {
        for (; line.length && column < position.column - SHOWN_BEFORE_CARET; column++) utf8_take(&line);
        buffer_printf(out, "...");
        indent = 3;
    }
    for (int shown = 0; line.length && shown < SHOWN_IN_ALL; shown++, column++) {
        size_t width = terminal_append_source_character(out, utf8_take(&line));
        if (column < position.column) indent += width;
    }
    buffer_printf(out, line.length ? "...\n" : "\n");

    /* A ><> error can lie in a cell that `p` wrote beyond the end of the line. */
    if (position.column == 0 || position.column > column) return;
    int number_width = 5;
    for (uint32_t rest = position.line / 100000; rest; rest /= 10) number_width++;
    buffer_printf(out, "%*s | %*s", number_width, "", (int)indent, "");
    terminal_style(out, STYLE_GREEN);
    VECTOR_PUSH(*out, '^');
    terminal_style(out, STYLE_PLAIN);
    VECTOR_PUSH(*out, '\n');
}

void append_report(Buffer *out, Severity severity, Slice file_name, Slice text, Position position,
                   Slice message) {
    static const char *const words[] = {"error", "warning", "note"};
    static const char *const styles[] = {STYLE_RED, STYLE_MAGENTA, STYLE_CYAN};
    terminal_style(out, STYLE_BOLD);
    terminal_append(out, file_name.length ? file_name : slice_of(command_name));
    if (position.line) buffer_printf(out, ":%u:%u", position.line, position.column);
    buffer_printf(out, ": ");
    terminal_style(out, styles[severity]);
    buffer_printf(out, "%s: ", words[severity]);
    terminal_style(out, STYLE_PLAIN);
    terminal_append(out, message);
    VECTOR_PUSH(*out, '\n');

    for (uint32_t line = 1; line < position.line && text.length; line++) slice_take_line(&text);
    if (position.line && text.length) append_source_line(out, slice_take_line(&text), position);
}

void report(Severity severity, Slice file_name, Slice text, Position position, Slice message) {
    Buffer out = {0};
    append_report(&out, severity, file_name, text, position, message);
    terminal_show(&out);
}

void fatal(Status status, const char *format, ...) {
    /* The message needs memory too: lift the limit, and stop if even that is not enough. */
    static bool failing;
    if (failing) _Exit((int)status);
    failing = true;
    memory_account->limit = NO_MEMORY_LIMIT;
    memory_account->escape = NULL;

    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    report(SEVERITY_ERROR, slice_of(""), slice_of(""), (Position){0}, buffer_slice(&message));
    /* Skips exit handlers: what the caller still holds is no leak to report. */
    _Exit((int)status);
}
