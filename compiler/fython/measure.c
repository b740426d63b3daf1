/* From any text to deltas: how each line's indentation level and number of words differ from the last's. */
#include "compiler/fython/fython.h"

enum { TAB_INDENT = 4 };

/* The offset just past the string that opens at `at`, or 0 if it is not closed on this line. */
static size_t string_end(Slice line, size_t at) {
    char quote = line.bytes[at];
    for (at++; at < line.length; at += line.bytes[at] == '\\' ? 2 : 1)
        if (line.bytes[at] == quote) return at + 1;
    return 0;
}

static Slice without_comment(Slice line) {
    /* Once a quote goes unclosed, so do all later ones of its kind; not trying them keeps this linear. */
    bool unclosed[2] = {false, false};
    for (size_t at = 0; at < line.length;) {
        char byte = line.bytes[at];
        if (byte == '#') return slice_range(line, 0, at);
        size_t end = 0;
        if ((byte == '"' || byte == '\'') && !unclosed[byte == '"']) {
            end = string_end(line, at);
            unclosed[byte == '"'] = !end;
        }
        at = end ? end : at + 1;
    }
    return line;
}

static int count_words(Slice text) {
    int words = 0;
    for (bool in_word = false; text.length;) {
        bool space = is_space(utf8_take(&text));
        words += !space && !in_word;
        in_word = !space;
    }
    return words;
}

static uint32_t indent_width(Slice indent) {
    uint32_t width = 0;
    while (indent.length) width += utf8_take(&indent) == '\t' ? TAB_INDENT : 1;
    return width;
}

void fython_measure_python(Source *source, Deltas *deltas) {
    Indexes widths = {0};
    VECTOR_PUSH(widths, 0);
    int last_words = 0;
    for (Slice rest = source_program(source); rest.length;) {
        Slice line = slice_take_line(&rest), code = slice_trim_start(line);
        source_comment(source, slice_from(code, without_comment(code).length));
        int words = count_words(without_comment(code)), last_level = (int)widths.count;
        if (!words) continue;
        uint32_t width = indent_width(slice_range(line, 0, line.length - code.length));
        while (widths.count && VECTOR_LAST(widths) >= width) widths.count--;
        VECTOR_PUSH(widths, width);
        Delta delta = {(int)widths.count - last_level, (words - last_words) % 10,
                       source_position(source, code.bytes)};
        if (last_words) VECTOR_PUSH(*deltas, delta);
        Buffer *out = last_words ? NULL
                                 : annotation_begin(&source->annotations, ANNOTATION_COMMENT, delta.position,
                                                    (Position){delta.position.line, 0});
        if (out) {
            buffer_printf(out, "the first line");
            annotation_add_to_hint(&source->annotations, SAID_MEANING);
            buffer_printf(annotation_detail(&source->annotations), "the next is measured from its %d word%s",
                          words, words > 1 ? "s" : "");
        }
        last_words = words;
    }
    VECTOR_FREE(widths);
}
