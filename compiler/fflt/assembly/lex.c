#include <ctype.h>

#include "common/numbers/numeral.h"
#include "compiler/fflt/assembly/assembly.h"

static void skip_block_comment(Source *source, Slice *rest) {
    const char *start = rest->bytes;
    size_t depth = 0;
    do {
        int change = slice_starts_with(*rest, "{-") - slice_starts_with(*rest, "-}");
        depth += (size_t)change;
        *rest = slice_from(*rest, change ? 2 : 1);
    } while (depth && rest->length);
    if (depth) source_error(source, source_position(source, start), "this comment has no closing -}");
}

static void skip_comment_of_c(Source *source, Slice *rest) {
    Slice inside = slice_from(*rest, 2);
    size_t end = slice_search(inside, slice_of("*/"));
    if (end == inside.length)
        source_error(source, source_position(source, rest->bytes), "this comment has no closing */");
    *rest = slice_from(inside, MIN(end + 2, inside.length));
}

/* Stops at a ; too. */
static void skip_blanks(Source *source, Slice *rest) {
    for (*rest = slice_trim_start(*rest); rest->length; *rest = slice_trim_start(*rest)) {
        const char *start = rest->bytes;
        if (*rest->bytes == '#' || slice_starts_with(*rest, "--") || slice_starts_with(*rest, "//"))
            slice_take_line(rest);
        else if (slice_starts_with(*rest, "{-"))
            skip_block_comment(source, rest);
        else if (slice_starts_with(*rest, "/*"))
            skip_comment_of_c(source, rest);
        else
            return;
        source_comment(source, (Slice){start, (size_t)(rest->bytes - start)});
    }
}

/* 0 if it is not closed on its line. */
static size_t string_length(Slice text) {
    if (slice_starts_with(text, "'''")) return 3;
    for (size_t at = 1; at < text.length && text.bytes[at] != '\n';
         at += text.bytes[at] == '\\' && !slice_starts_with(slice_from(text, at), "\\\n") ? 2 : 1)
        if (text.bytes[at] == *text.bytes) return at + 1;
    return 0;
}

bool assembly_is_numeral(Slice text) {
    Slice digits = slice_from(text, *text.bytes == '-' || *text.bytes == '+');
    if (digits.length < 3 || *digits.bytes != '0' || (digits.bytes[1] | 0x20) != 'x')
        return numeral_is_integer(text);
    for (size_t i = 2; i < digits.length; i++)
        if (!isxdigit((unsigned char)digits.bytes[i])) return false;
    return true;
}

static bool is_bits(Slice text) {
    for (size_t i = 1; i < text.length; i++)
        if (text.bytes[i] != '0' && text.bytes[i] != '1' && (i > 1 || is_name_character(text.bytes[i])))
            return false;
    return true;
}

/* A name may have a - between two of its characters, and a file's name a / too. */
static size_t end_of_name(Slice text, size_t at, const char *joiners) {
    for (; at < text.length; at++) {
        bool joins = is_among(text.bytes[at], joiners) && at + 1 < text.length &&
                     is_name_character(text.bytes[at + 1]);
        if (!joins && !is_name_character(text.bytes[at])) break;
    }
    return at;
}

/* Says so, and returns how much of the text to pass over so as to say it once. */
static size_t report_unexpected(Source *source, Slice text, Position position) {
    static const char *const curly[] = {"“", "”", "„", "‘", "’", "«", "»"};
    Slice character = slice_range(text, 0, utf8_decode(text).length);
    const char *advice = "a comment starts with ;, # or //";
    size_t length = character.length;
    for (size_t i = 0; i < COUNT_OF(curly); i++) {
        if (!slice_equals(character, curly[i])) continue;
        advice = "write plain quotes, as in \"Hi\" and 'A'";
        length = slice_find(text, '\n');
    }
    if (*text.bytes == ',') advice = "an instruction takes at most one operand, as in push 1 push 2";
    if (*text.bytes == '(' || *text.bytes == '[')
        advice = "an operand has no brackets, as in push 1, and a comment starts with ;";
    if (*text.bytes == ':') advice = "a label's colon comes straight after its name, as in again:";
    if (*text.bytes == '@') advice = "a label is written again:, and a jump to it jmp again";
    bool is_minus = slice_equals(character, "−") || slice_equals(character, "–");
    if (is_minus) advice = "write a plain - for a minus sign";
    source_error(source, position, "unexpected '%.*s'; %s", SLICE_ARGUMENTS(character), advice);
    if (is_minus) source_offer(source, character, "-");
    return length;
}

/* Sets the kind and the length. For what is no lexeme, it leaves the kind as LEXEME_END and reports an error.
 */
static void measure(Source *source, Slice text, bool follows_include, Lexeme *lexeme) {
    char first = *text.bytes;
    if (first == '"' || first == '\'') {
        lexeme->length = (uint32_t)string_length(text);
        if (lexeme->length) lexeme->kind = LEXEME_STRING;
        if (lexeme->length) return;
        source_error(source, lexeme->position, "this string is not closed on its line");
        lexeme->length = (uint32_t)slice_find(text, '\n');
        return;
    }
    bool is_word = is_name_character(first) && !is_digit(first);
    size_t length = first == '%';
    if (length < text.length && (text.bytes[length] == '-' || text.bytes[length] == '+') &&
        !slice_starts_with(slice_from(text, length), "--"))
        length++;
    length = end_of_name(text, length,
                         follows_include && is_name_character(first) ? "-/"
                         : is_word                                   ? "-"
                                                                     : "");
    Slice word = slice_range(text, 0, length);
    lexeme->length = (uint32_t)(length ? length : report_unexpected(source, text, lexeme->position));
    if (!length) return;
    if (!is_word && (first == '%' ? is_bits(word) : assembly_is_numeral(word)))
        lexeme->kind = first == '%' ? LEXEME_BITS : LEXEME_NUMBER;
    else if (is_word || follows_include)
        lexeme->kind = LEXEME_WORD;
    else
        source_error(source, lexeme->position, "'%.*s' is not a number",
                     SLICE_ARGUMENTS(slice_abridge(word)));
}

void assembly_lex(Source *source, size_t from, Semicolons *semicolons, Lexemes *lexemes) {
    Slice rest = slice_from(buffer_slice(&source->text), from);
    Lexeme last = {0}, first_on_line = {0};
    for (skip_blanks(source, &rest); rest.length; skip_blanks(source, &rest)) {
        Lexeme lexeme = {.offset = (uint32_t)(rest.bytes - source->text.items),
                         .position = source_position(source, rest.bytes)};
        if (lexeme.position.line != first_on_line.position.line) first_on_line = (Lexeme){0};
        if (*rest.bytes == ';') {
            if (semicolons)
                VECTOR_PUSH(
                    *semicolons,
                    (Semicolon){lexeme.offset, lexeme.offset == last.offset + last.length, first_on_line});
            if (semicolons) source_comment(source, slice_range(rest, 0, slice_find(rest, '\n')));
            rest = slice_from(rest, semicolons ? slice_find(rest, '\n') : 1);
            continue;
        }
        bool follows_include = !last.has_colon && is_include(lexeme_text(source, &last));
        measure(source, rest, follows_include, &lexeme);
        if (lexeme.kind == LEXEME_STRING && !follows_include)
            assembly_check_escapes(source, lexeme_text(source, &lexeme));
        lexeme.has_colon = slice_starts_with(slice_from(rest, lexeme.length), ":");
        rest = slice_from(rest, (size_t)lexeme.length + lexeme.has_colon);
        if (lexeme.kind) VECTOR_PUSH(*lexemes, lexeme);
        if (!first_on_line.kind || first_on_line.has_colon) first_on_line = lexeme;
        last = lexeme;
    }
    for (size_t i = 0; i < lexemes->count / 2; i++)
        SWAP(lexemes->items[i], lexemes->items[lexemes->count - 1 - i]);
}
