#include "compiler/literal.h"

#include <string.h>

static const char escapes[] = "nt0\\'\"", meanings[] = "\n\t\0\\'\"";

int32_t take_quoted_character(Slice *rest) {
    Slice text = *rest;
    if (text.length < 3 || utf8_take(&text) != '\'') return -1;
    uint32_t character = utf8_take(&text);
    const char *escape = character == '\\' && text.length > 1 && text.bytes[1] == '\''
                             ? memchr(escapes, *text.bytes, sizeof escapes - 1)
                             : NULL;
    if (escape) {
        character = (uint32_t)meanings[escape - escapes];
        text = slice_from(text, 1);
    }
    if (!slice_starts_with(text, "'")) return -1;
    *rest = slice_from(text, 1);
    return (int32_t)character;
}

const char *take_quoted_text(Slice *rest, Indexes *characters) {
    const char *problem = slice_starts_with(*rest, "\"\"") ? "this string is empty" : NULL;
    for (utf8_take(rest); rest->length && *rest->bytes != '\n';) {
        uint32_t character = utf8_take(rest);
        if (character == '"') return problem;
        const char *escape =
            character == '\\' && rest->length ? memchr(escapes, *rest->bytes, sizeof escapes - 1) : NULL;
        if (character == '\\' && !escape) problem = "a string's escapes are \\n, \\t, \\0, \\\\ and \\\"";
        if (escape) utf8_take(rest);
        if (characters) VECTOR_PUSH(*characters, escape ? (uint32_t)meanings[escape - escapes] : character);
    }
    return "this string is not closed on its line";
}
