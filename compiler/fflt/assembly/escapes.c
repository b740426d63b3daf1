/* Warns of escapes that mean one thing here and another in C, and so in other assemblers. */
#include <ctype.h>

#include "common/numbers/numeral.h"
#include "compiler/fflt/assembly/assembly.h"

static int digit_value(char digit) {
    return is_digit(digit) ? digit - '0' : isxdigit((unsigned char)digit) ? (digit | 0x20) - 'a' + 10 : 16;
}

/* Takes what follows a backslash, and gives its value in C. -1 if it is the same here, or C has none. */
static int64_t take_escape_of_c(Slice *rest) {
    static const char letters[] = "abefrv", values[] = "\a\b\033\f\r\v";
    char first = *rest->bytes;
    bool is_octal = is_digit(first);
    size_t most = is_octal ? 3 : first == 'x' ? 2 : first == 'u' ? 4 : first == 'U' ? 8 : 0, length = 0;
    int64_t value = 0, base = is_octal ? 8 : 16;
    *rest = slice_from(*rest, !is_octal);
    if (is_among(first, letters)) return values[strchr(letters, first) - letters];
    for (; length < MIN(most, rest->length) && digit_value(rest->bytes[length]) < base; length++)
        value = value * base + digit_value(rest->bytes[length]);
    *rest = slice_from(*rest, length);
    /* Decimal is likelier for \65 and \105, which are ASCII that way, and for \1234. */
    bool is_surely_octal = first == '0' || (value > 0127 && !numeral_count_digits(*rest));
    if (is_octal) return value >= 8 && is_surely_octal ? value : -1;
    return length && (length == most || first == 'x') ? value : -1;
}

void assembly_check_escapes(Source *source, Slice string) {
    for (Slice rest = string; (rest = slice_from(rest, slice_find(rest, '\\'))).length;) {
        Slice escape = rest;
        rest = slice_from(rest, 1);
        int64_t value = take_escape_of_c(&rest);
        if (value < 0) continue;
        escape.length -= rest.length;
        Buffer spelling = {0};
        buffer_printf(&spelling, "\\%lld", (long long)value);
        /* A digit after it would be part of it. */
        Slice digits = slice_abridge(slice_range(rest, 0, numeral_count_digits(rest)));
        for (size_t i = 0; i < digits.length; i++) buffer_printf(&spelling, "\\%d", digits.bytes[i]);
        source_warning(source, source_position(source, escape.bytes),
                       "'%.*s%.*s' is %s here; for C's %lld, write %s", SLICE_ARGUMENTS(escape),
                       SLICE_ARGUMENTS(digits),
                       is_digit(escape.bytes[1]) ? "decimal" : "a plain letter and no escape",
                       (long long)value, buffer_string(&spelling));
        VECTOR_FREE(spelling);
    }
}
