#include "compiler/literal.h"

#include <string.h>

int32_t take_quoted_character(Slice *rest) {
    static const char escapes[] = "nt0\\'", meanings[] = "\n\t\0\\'";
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
