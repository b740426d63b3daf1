/* The characters of a string. It has C's escapes, but digits are decimal, as in the Whitelips IDE. */
#include <ctype.h>

#include "common/numbers/numeral.h"
#include "compiler/fflt/assembly/assembly.h"

typedef struct {
    Value value;
    Slice written;
    const char *problem; /* NULL if it is sound. */
} Character;

/* Decimal is far likelier for \65 and \105, which are ASCII that way, and for \1234. */
static bool may_be_octal(Slice digits) {
    if (digits.length < 2) return false;
    Value octal = 0;
    for (size_t i = 0; i < MIN(digits.length, 3); i++)
        octal = octal * 8 + (digits.bytes[i] > '7' ? 0400 : digits.bytes[i] - '0');
    if (*digits.bytes == '0') return octal > 7 || digits.length > 3;
    return digits.length == 3 && octal > 0127 && octal <= 0377;
}

static Character take_hex(Slice *rest, size_t least, size_t most) {
    size_t length = 0;
    while (length < rest->length && length < most + (least < most) &&
           isxdigit((unsigned char)rest->bytes[length]))
        length++;
    Slice digits = slice_range(*rest, 0, length);
    *rest = slice_from(*rest, length);
    if (length < least)
        return (Character){.problem = "has too few hex digits; write it as \\x41, \\u0041 or \\U00000041"};
    if (length > most)
        return (Character){.problem = "could end after two hex digits or go on; write it with \\u and four"};
    return (Character){.value = numeral_from_digits(digits, 16, false)};
}

/* Takes what follows a backslash. */
static Character take_escape(Slice *rest) {
    static const char letters[] = "abefnrtv\\'\"?", values[] = "\a\b\033\f\n\r\t\v\\'\"?";
    Slice digits = slice_range(*rest, 0, numeral_count_digits(*rest));
    *rest = slice_from(*rest, digits.length);
    if (may_be_octal(digits))
        return (Character){.problem = "could be octal or decimal; write it in hex, as \\x1b or \\u001b"};
    if (digits.length) return (Character){.value = numeral_from_digits(digits, 10, false)};
    uint32_t letter = utf8_take(rest);
    if (letter == 'x') return take_hex(rest, 1, 2);
    if (letter == 'u') return take_hex(rest, 4, 4);
    if (letter == 'U') return take_hex(rest, 8, 8);
    if (letter < 0x80 && is_among((char)letter, letters))
        return (Character){.value = small(values[strchr(letters, (int)letter) - letters])};
    return (Character){.problem = "is no escape; for a backslash, write \\\\"};
}

static Character take_character(Slice *rest) {
    const char *start = rest->bytes;
    uint32_t first = utf8_take(rest);
    Character character = first == '\\' ? take_escape(rest) : (Character){.value = small(first)};
    character.written = (Slice){start, (size_t)(rest->bytes - start)};
    return character;
}

static Slice inside(Slice string) {
    return is_among(*string.bytes, "\"'") ? slice_range(string, 1, string.length - 1) : string;
}

void assembly_check_escapes(Source *source, Slice string) {
    for (Slice rest = inside(string); rest.length;) {
        Character character = take_character(&rest);
        if (character.problem)
            source_error(source, source_position(source, character.written.bytes), "'%.*s' %s",
                         SLICE_ARGUMENTS(slice_abridge(character.written)), character.problem);
    }
}

void assembly_read_string(Slice string, Characters *characters) {
    for (Slice rest = inside(string); rest.length;) VECTOR_PUSH(*characters, take_character(&rest).value);
}

bool assembly_is_character(Slice string) {
    Slice rest = inside(string);
    if (*string.bytes != '\'' || !rest.length) return false;
    take_character(&rest);
    return !rest.length;
}
