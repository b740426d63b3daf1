/* The words of a line of assembly. */
#include <ctype.h>

#include "common/numbers/numeral.h"
#include "compiler/fython/assembly.h"
#include "compiler/literal.h"

Slice fython_take_letters(Slice *rest) {
    Slice word = {rest->bytes, 0};
    while (word.length < rest->length && is_letter(rest->bytes[word.length])) word.length++;
    *rest = slice_from(*rest, word.length);
    return word;
}

Slice fython_take_name(Slice *rest) {
    Slice name = fython_take_letters(rest);
    for (; name.length && rest->length &&
           (is_letter(*rest->bytes) || is_digit(*rest->bytes) || *rest->bytes == '_');
         name.length++)
        *rest = slice_from(*rest, 1);
    return name;
}

Slice fython_take_definition(Slice *rest) {
    Slice after = *rest, name = fython_take_name(&after);
    if (!name.length || !slice_starts_with(after, ":")) return slice_of("");
    *rest = slice_trim_start(slice_from(after, 1));
    return name;
}

bool fython_take_parameter(Slice *rest, Value *parameter) {
    size_t minus = fython_minus_length(*rest);
    Slice text = slice_from(*rest, minus ? minus : slice_starts_with(*rest, "+"));
    int32_t character = take_quoted_character(&text);
    if (character >= 0) {
        *parameter = small(minus ? -character : character);
        *rest = text;
        return true;
    }
    bool hex = text.length > 2 && *text.bytes == '0' && (text.bytes[1] | 0x20) == 'x' &&
               isxdigit((unsigned char)text.bytes[2]);
    if (hex) text = slice_from(text, 2);
    size_t length = numeral_count_digits(text);
    while (hex && length < text.length && isxdigit((unsigned char)text.bytes[length])) length++;
    if (!length) return false;
    *parameter = numeral_from_digits(slice_range(text, 0, length), hex ? 16 : 10, minus > 0);
    *rest = slice_from(text, length);
    return true;
}
