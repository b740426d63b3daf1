/* Byte strings: borrowed slices, growable buffers and UTF-8. */
#pragma once

#include <stdarg.h>
#include <string.h>

#include "common/base/memory.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD, LAST_CODE_POINT = 0x10FFFF, UTF8_MAX = 4 };

typedef struct {
    const char *bytes;
    size_t length;
} Slice;

/* For printing a slice with "%.*s". */
#define SLICE_ARGUMENTS(slice) (int)(slice).length, (slice).bytes

typedef VECTOR(char) Buffer;

static inline Slice slice_range(Slice slice, size_t from, size_t to) {
    return (Slice){slice.bytes + from, to - from};
}

static inline Slice slice_from(Slice slice, size_t from) {
    return slice_range(slice, from, slice.length);
}

/* These two are inline, since the string is nearly always a constant. */
static inline Slice slice_of(const char *string) {
    return (Slice){string, strlen(string)};
}

static inline bool slice_starts_with(Slice slice, const char *prefix) {
    size_t length = strlen(prefix);
    return slice.length >= length && memcmp(slice.bytes, prefix, length) == 0;
}

bool slices_equal(Slice a, Slice b);
bool slice_equals(Slice slice, const char *string);
bool slice_equals_any_case(Slice slice, const char *string);

/* The offset of the first `byte`, or the length. */
size_t slice_find(Slice slice, char byte);

/* The same for a part that is short, and not empty. */
size_t slice_search(Slice slice, Slice part);

static inline bool slice_contains(Slice slice, Slice part) {
    return slice_search(slice, part) < slice.length;
}

/* Removes the first line from `rest` and returns it without its line feed. */
Slice slice_take_line(Slice *rest);
Slice slice_trim_start(Slice slice);
Slice slice_trim(Slice slice);

/* The start of the slice, cut between characters. `most` is at least UTF8_MAX. */
Slice slice_cut(Slice slice, size_t most);

/* At most a few dozen bytes of the slice, cut between characters, for quoting in a message. */
Slice slice_abridge(Slice slice);

/* The part of a path after its last separator. */
const char *file_name_of(const char *path);

/* The end of that from its last dot, or the empty end. */
const char *extension_of(const char *path);

/* The part before the name, up to and with that separator. */
static inline Slice folder_of(const char *path) {
    return (Slice){path, (size_t)(file_name_of(path) - path)};
}

void buffer_append(Buffer *buffer, Slice slice);
void buffer_repeat(Buffer *buffer, char byte, size_t count);
void buffer_append_character(Buffer *buffer, uint32_t code_point);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments);
Slice buffer_slice(const Buffer *buffer);

/* The contents, followed by a NUL that is not counted. */
const char *buffer_string(Buffer *buffer);

/* Writes U+FFFD for anything but a Unicode scalar value. Returns the number of bytes. */
size_t utf8_encode(uint32_t code_point, char bytes[UTF8_MAX]);

typedef struct {
    uint32_t code_point; /* U+FFFD unless `valid`. */
    uint8_t length;      /* When invalid, the longest prefix that could have begun a character. */
    bool valid, cut_short;
} Utf8;

/* Decodes the start of a slice that is not empty. */
Utf8 utf8_decode(Slice slice);

/* Removes the first character from `rest`, which is not empty, and returns it. */
static inline uint32_t utf8_take(Slice *rest) {
    Utf8 first = {.code_point = (unsigned char)*rest->bytes, .length = 1};
    if (first.code_point >= 0x80) first = utf8_decode(*rest);
    rest->bytes += first.length;
    rest->length -= first.length;
    return first.code_point;
}

static inline size_t utf8_count(Slice text) {
    size_t count = 0;
    for (; text.length; count++) utf8_take(&text);
    return count;
}

/* Unicode's White_Space and the four ASCII separators, which is the set that Python splits on. */
bool is_space(uint32_t code_point);

/* Whether a terminal could act on the character, or reorder text for it, instead of showing it. */
bool is_control(uint32_t code_point);

/* Takes what comes before the first space or `stop`, which may be nothing. */
Slice slice_take_word(Slice *rest, char stop);

/* Takes the next word as a shell would, with its quotes and backslashes, into `word`. Returns where it
 * starts, or NULL at the end, and for a quote that is never closed. wordexp would also expand it, and is not
 * on every target. */
const char *slice_take_quoted_word(Slice *rest, Buffer *word);

static inline bool is_digit(int character) {
    return character >= '0' && character <= '9';
}

static inline bool is_letter(int character) {
    return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
}

static inline bool is_among(char byte, const char *bytes) {
    return byte && strchr(bytes, byte);
}
