#include "vm/compare/difference.h"

#include "common/bytecode/listing.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static Slice without_last_blanks(Slice text) {
    while (text.length && is_among(text.bytes[text.length - 1], " \t\r\n")) text.length--;
    return text;
}

static Slice take_line(Slice *rest, bool exact) {
    if (!rest->length) return (Slice){NULL, 0};
    Slice line = slice_range(*rest, 0, MIN(slice_find(*rest, '\n') + 1, rest->length));
    *rest = slice_from(*rest, line.length);
    return exact ? line : without_last_blanks(line);
}

Difference difference_find(Slice expected, Slice got, bool exact) {
    if (!exact) {
        if (slice_starts_with(expected, BYTE_ORDER_MARK) && !slice_starts_with(got, BYTE_ORDER_MARK))
            expected = slice_from(expected, strlen(BYTE_ORDER_MARK));
        expected = without_last_blanks(expected);
        got = without_last_blanks(got);
    }
    for (size_t line = 1; expected.length || got.length; line++) {
        Difference here = {line, take_line(&expected, exact), take_line(&got, exact)};
        if (!here.expected.bytes || !here.got.bytes || !slices_equal(here.expected, here.got)) return here;
    }
    return (Difference){0};
}

void difference_append_line(Buffer *out, Slice line, Slice other) {
    enum { BEFORE = 30, SHOWN = 60 };
    if (!line.bytes) {
        buffer_printf(out, "the end of the output");
        return;
    }
    size_t same = 0;
    while (same < MIN(line.length, other.length) && line.bytes[same] == other.bytes[same]) same++;
    Slice rest = slice_from(line, same < SHOWN - UTF8_MAX ? 0 : slice_cut(line, same - BEFORE).length),
          part = slice_cut(rest, SHOWN);
    if (rest.length < line.length) buffer_printf(out, "...");
    listing_append_quoted(out, part);
    if (part.length < rest.length) buffer_printf(out, "...");
}
