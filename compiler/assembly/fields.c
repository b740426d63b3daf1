#include <ctype.h>
#include <stdlib.h>

#include "common/numbers/numeral.h"
#include "compiler/assembly/assembly.h"

void fields_fail(Fields *fields, const char *format, ...) {
    if (!fields->failed) {
        Buffer message = {0};
        va_list arguments;
        va_start(arguments, format);
        buffer_vprintf(&message, format, arguments);
        va_end(arguments);
        source_error(fields->source, source_position(fields->source, fields->field), "%s",
                     buffer_string(&message));
        VECTOR_FREE(message);
    }
    fields->failed = true;
    fields->rest.length = 0;
}

bool fields_ended(Fields *fields) {
    fields->rest = slice_trim_start(fields->rest);
    fields->field = fields->rest.bytes;
    if (slice_starts_with(fields->rest, ";")) {
        source_comment(fields->source, fields->rest);
        fields->rest.length = 0;
    }
    return !fields->rest.length;
}

Slice field_word(Fields *fields) {
    fields_ended(fields);
    return slice_take_word(&fields->rest, ';');
}

int64_t field_number(Fields *fields, const char *prefix, int64_t least, int64_t most) {
    Slice word = field_word(fields);
    Value number;
    if (slice_starts_with(word, prefix) &&
        numeral_parse_integer(slice_from(word, strlen(prefix)), false, &number) && is_small(number) &&
        small_integer(number) >= least && small_integer(number) <= most)
        return small_integer(number);
    fields_fail(fields, "expected %s%lld to %s%lld here", prefix, (long long)least, prefix, (long long)most);
    return 0;
}

unsigned field_choice(Fields *fields, const char *const *words, size_t count) {
    Slice word = field_word(fields);
    for (unsigned i = 0; i < count; i++)
        if (slice_equals_any_case(word, words[i])) return i;
    Buffer list = {0};
    for (size_t i = 0; i < count; i++)
        buffer_printf(&list, "%s%s", !i ? "" : i + 1 < count ? ", " : " or ", words[i]);
    fields_fail(fields, "expected %s here", buffer_string(&list));
    VECTOR_FREE(list);
    return 0;
}

static uint64_t take_hex(Slice *rest, size_t most_digits, size_t *count) {
    uint64_t number = 0;
    for (*count = 0; *count < most_digits && rest->length && isxdigit((unsigned char)*rest->bytes);
         ++*count) {
        number = number * 16 + (uint32_t)numeral_digit_value((char)utf8_take(rest));
    }
    return number;
}

/* Reads what follows a backslash. `is_byte` is set for \x. */
static uint32_t take_escape(Fields *fields, bool *is_byte) {
    Slice *rest = &fields->rest;
    uint32_t letter = rest->length ? utf8_take(rest) : 0;
    if (letter == 'n' || letter == 't') return letter == 'n' ? '\n' : '\t';
    if (letter == '"' || letter == '\\') return letter;
    size_t digits = 0;
    *is_byte = letter == 'x';
    bool braced = letter == 'u' && rest->length && utf8_take(rest) == '{';
    uint64_t number = take_hex(rest, braced ? 6 : 2, &digits);
    if (braced ? digits && number <= LAST_CODE_POINT && rest->length && utf8_take(rest) == '}'
               : *is_byte && digits == 2)
        return (uint32_t)number;
    fields_fail(fields, "the escapes in a string are \\n, \\t, \\\", \\\\, \\xHH and \\u{H...}");
    return 0;
}

void field_string(Fields *fields, Buffer *bytes, Indexes *characters) {
    if (fields_ended(fields) || utf8_take(&fields->rest) != '"')
        fields_fail(fields, "expected a quoted string here");
    while (fields->rest.length) {
        uint32_t character = utf8_take(&fields->rest);
        bool is_byte = false;
        if (character == '"') return;
        if (character == '\\') character = take_escape(fields, &is_byte);
        if (characters)
            VECTOR_PUSH(*characters, character);
        else if (is_byte)
            VECTOR_PUSH(*bytes, (char)character);
        else
            buffer_append_character(bytes, character);
    }
    fields_fail(fields, "this string is not closed");
}

Value field_integer(Fields *fields) {
    Value integer = 0;
    if (!numeral_parse_integer(field_word(fields), true, &integer))
        fields_fail(fields, "expected an integer here");
    return integer;
}

double field_real(Fields *fields) {
    enum { HEX_DIGITS = 16 };
    Slice word = field_word(fields);
    if (numeral_is_decimal(word)) return numeral_to_real(word);
    size_t digits = 0;
    Slice hex = slice_from(word, slice_starts_with(word, "0x") ? 2 : word.length);
    uint64_t bits = take_hex(&hex, HEX_DIGITS, &digits);
    if (digits != HEX_DIGITS || hex.length)
        fields_fail(fields, "expected a decimal number here, or 0x and its 16 hex digits");
    return real_of_bits(bits);
}
