#include "common/command/report.h"

#include "common/command/terminal.h"

const char *command_name = "esovm";
void (*before_early_exit)(Status status, const char *message);

/* The columns that the line's first `count` characters take. */
static size_t measure(const Document *document, Slice line, uint32_t count, Buffer *scratch) {
    size_t columns = 0;
    for (; line.length && count; count--, scratch->count = 0)
        columns += document_draw(scratch, document, utf8_take(&line));
    return columns;
}

void append_source_line(Buffer *out, const Document *document, Slice line, Position position) {
    enum { DOTS = 3, AFTER_CARET = 10 };
    size_t start = out->count;
    buffer_printf(out, "%5u | ", document_origin(document, position).position.line);
    size_t gutter = out->count - start, room = terminal_size().columns - gutter - DOTS - 1;
    Buffer scratch = {0};
    uint32_t column = 1;
    size_t indent = position.column ? measure(document, line, position.column - 1, &scratch) : 0, used = 0;
    if (indent > room - AFTER_CARET) {
        for (; indent + DOTS > room * 2 / 3; column++, scratch.count = 0)
            indent -= document_draw(&scratch, document, utf8_take(&line));
        buffer_printf(out, "...");
        indent += used = DOTS;
    }
    for (; line.length && used + measure(document, line, 1, &scratch) <= room; column++)
        used += document_draw(out, document, utf8_take(&line));
    buffer_printf(out, line.length ? "...\n" : "\n");
    VECTOR_FREE(scratch);

    /* A ><> error can lie in a cell that `p` wrote beyond the end of the line. */
    if (position.column == 0 || position.column > column) return;
    buffer_printf(out, "%*s%*s", (int)gutter, "| ", (int)indent, "");
    terminal_style(out, STYLE_GREEN);
    VECTOR_PUSH(*out, '^');
    terminal_style(out, STYLE_PLAIN);
    VECTOR_PUSH(*out, '\n');
}

void append_report(Buffer *out, Severity severity, const Document *document, Position position,
                   Slice message) {
    static const char *const words[] = {"error", "warning", "note"};
    static const char *const styles[] = {STYLE_RED, STYLE_MAGENTA, STYLE_CYAN};
    Document named = document ? *document : (Document){0};
    if (!named.name.length) named.name = slice_of(command_name);
    terminal_style(out, STYLE_BOLD);
    if (position.line)
        document_append_position(out, &named, position, true);
    else
        visible_append(out, named.name);
    buffer_printf(out, ": ");
    terminal_style(out, styles[severity]);
    buffer_printf(out, "%s: ", words[severity]);
    terminal_style(out, STYLE_PLAIN);
    visible_append(out, message);
    VECTOR_PUSH(*out, '\n');

    Slice text = named.text;
    for (uint32_t line = 1; line < position.line && text.length; line++) slice_take_line(&text);
    if (position.line && text.length)
        append_source_line(out, &named, document_take_line(&named, &text), position);
}

void report(Severity severity, const Document *document, Position position, Slice message) {
    Buffer out = {0};
    append_report(&out, severity, document, position, message);
    terminal_show(&out);
}

void fatal(Status status, const char *format, ...) {
    /* The message needs memory too. */
    memory_account->limit = NO_MEMORY_LIMIT;
    memory_account->escape = NULL;

    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    report(SEVERITY_ERROR, NULL, (Position){0}, buffer_slice(&message));
    if (before_early_exit) before_early_exit(status, buffer_string(&message));
    /* Skips exit handlers: what the caller still holds is no leak to report. */
    system_exit((int)status);
}
