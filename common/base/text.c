#include "common/base/text.h"

#include <stdio.h>
#include <string.h>

bool slices_equal(Slice a, Slice b) {
    return a.length == b.length && memcmp(a.bytes, b.bytes, a.length) == 0;
}

bool slice_equals(Slice slice, const char *string) {
    return slices_equal(slice, slice_of(string));
}

bool slice_equals_any_case(Slice slice, const char *string) {
    /* Not strncasecmp, which follows the host's locale. */
    for (size_t i = 0; i < slice.length; i++)
        if (!string[i] ||
            (slice.bytes[i] != string[i] && !(is_letter(string[i]) && (slice.bytes[i] ^ string[i]) == 0x20)))
            return false;
    return !string[slice.length];
}

size_t slice_find(Slice slice, char byte) {
    const char *found = memchr(slice.bytes, byte, slice.length);
    return found ? (size_t)(found - slice.bytes) : slice.length;
}

size_t slice_search(Slice slice, Slice part) {
    for (size_t at = 0; (at += slice_find(slice_from(slice, at), *part.bytes)) + part.length <= slice.length;
         at++)
        if (memcmp(slice.bytes + at, part.bytes, part.length) == 0) return at;
    return slice.length;
}

Slice slice_take_line(Slice *rest) {
    Slice line = slice_range(*rest, 0, slice_find(*rest, '\n'));
    *rest = slice_from(*rest, MIN(line.length + 1, rest->length));
    return line;
}

Slice slice_trim_start(Slice slice) {
    for (Slice rest = slice; rest.length && is_space(utf8_take(&rest));) slice = rest;
    return slice;
}

static bool is_continuation(char byte) {
    return (byte & 0xC0) == 0x80;
}

Slice slice_trim(Slice slice) {
    slice = slice_trim_start(slice);
    while (slice.length) {
        size_t start = slice.length - 1;
        while (start && is_continuation(slice.bytes[start])) start--;
        Utf8 last = utf8_decode(slice_from(slice, start));
        if (!is_space(last.code_point) || start + last.length != slice.length) break;
        slice.length = start;
    }
    return slice;
}

Slice slice_cut(Slice slice, size_t most) {
    if (slice.length <= most) return slice;
    size_t length = most;
    while (length > most - (UTF8_MAX - 1) && is_continuation(slice.bytes[length])) length--;
    return slice_range(slice, 0, length);
}

Slice slice_abridge(Slice slice) {
    return slice_cut(slice, 60);
}

void buffer_append(Buffer *buffer, Slice slice) {
    if (!slice.length) return;
    VECTOR_RESERVE(*buffer, slice.length);
    memcpy(buffer->items + buffer->count, slice.bytes, slice.length);
    buffer->count += slice.length;
}

void buffer_repeat(Buffer *buffer, char byte, size_t count) {
    while (count--) VECTOR_PUSH(*buffer, byte);
}

void buffer_append_character(Buffer *buffer, uint32_t code_point) {
    VECTOR_RESERVE(*buffer, UTF8_MAX);
    buffer->count += utf8_encode(code_point, buffer->items + buffer->count);
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) {
    for (size_t needed = 64;;) {
        VECTOR_RESERVE(*buffer, needed + 1);
        size_t room = buffer->capacity - buffer->count;
        va_list copy;
        va_copy(copy, arguments);
        int length = vsnprintf(buffer->items + buffer->count, room, format, copy);
        va_end(copy);
        needed = (size_t)MAX(length, 0);
        if (needed < room) {
            buffer->count += needed;
            return;
        }
    }
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

Slice buffer_slice(const Buffer *buffer) {
    return (Slice){buffer->items ? buffer->items : "", buffer->count};
}

const char *buffer_string(Buffer *buffer) {
    VECTOR_PUSH(*buffer, '\0');
    buffer->count--;
    return buffer->items;
}

size_t utf8_encode(uint32_t code_point, char bytes[UTF8_MAX]) {
    if (code_point < 0x80) {
        bytes[0] = (char)code_point;
        return 1;
    }
    if (code_point > LAST_CODE_POINT || (code_point >= 0xD800 && code_point <= 0xDFFF))
        code_point = REPLACEMENT_CHARACTER;
    size_t length = code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code_point >>= 6) bytes[i] = (char)(0x80 | (code_point & 0x3F));
    bytes[0] = (char)((0xF00 >> length) | code_point);
    return length;
}

Utf8 utf8_decode(Slice slice) {
    const unsigned char *bytes = (const unsigned char *)slice.bytes;
    uint32_t lead = bytes[0];
    if (lead < 0x80) return (Utf8){lead, 1, .valid = true};
    if (lead < 0xC2 || lead > 0xF4) return (Utf8){REPLACEMENT_CHARACTER, 1, .valid = false};

    /* The second byte's range rules out overlong forms, surrogates and anything past U+10FFFF. */
    unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    uint8_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    uint32_t code_point = lead & (0x7FU >> length);
    for (uint8_t i = 1; i < length; i++, low = 0x80, high = 0xBF) {
        if (i == slice.length || bytes[i] < low || bytes[i] > high)
            return (Utf8){REPLACEMENT_CHARACTER, i, .cut_short = i == slice.length};
        code_point = code_point << 6 | (bytes[i] & 0x3F);
    }
    return (Utf8){code_point, length, .valid = true};
}

bool is_space(uint32_t code_point) {
    switch (code_point) {
    case '\t' ... '\r':
    case 0x1C ... ' ':
    case 0x85:
    case 0xA0:
    case 0x1680:
    case 0x2000 ... 0x200A:
    case 0x2028 ... 0x2029:
    case 0x202F:
    case 0x205F:
    case 0x3000: return true;
    default: return false;
    }
}

Slice slice_take_word(Slice *rest, char stop) {
    const char *start = rest->bytes;
    for (Slice ahead = *rest; ahead.length && *ahead.bytes != stop && !is_space(utf8_take(&ahead));)
        *rest = ahead;
    return (Slice){start, (size_t)(rest->bytes - start)};
}

const char *slice_take_quoted_word(Slice *rest, Buffer *word) {
    Slice text = *rest = slice_trim_start(*rest);
    size_t at = 0;
    char quote = 0;
    for (word->count = 0; at < text.length && (quote || !is_among(text.bytes[at], " \t\n")); at++) {
        if (quote ? text.bytes[at] == quote : is_among(text.bytes[at], "'\"")) {
            quote = (char)(quote ? 0 : text.bytes[at]);
            continue;
        }
        at += text.bytes[at] == '\\' && at + 1 < text.length &&
              (!quote || (quote == '"' && is_among(text.bytes[at + 1], "\"\\$`")));
        VECTOR_PUSH(*word, text.bytes[at]);
    }
    if (quote || !at) return NULL;
    *rest = slice_from(text, at);
    return text.bytes;
}

bool is_control(uint32_t code_point) {
    switch (code_point) {
    case 0 ... 0x1F:
    case 0x7F ... 0x9F:
    case 0x061C:
    case 0x200E ... 0x200F:
    case 0x2028 ... 0x202E:
    case 0x2066 ... 0x2069: return true;
    default: return false;
    }
}

const char *file_name_of(const char *path) {
    const char *name = path + strlen(path), *separators = system_separators();
    while (name > path && !strchr(separators, name[-1])) name--;
    return name;
}

const char *extension_of(const char *path) {
    const char *name = file_name_of(path), *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}
