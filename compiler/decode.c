#include "compiler/decode.h"

#include <unistr.h>

/* It is in no UTF-8. */
enum { BAD_BYTE = '\xFF' };

/* The mark of UTF-32 starts with that of UTF-16. */
static bool is_utf16(Slice bytes) {
    return slice_starts_with(bytes, "\xFE\xFF") ||
           (slice_starts_with(bytes, "\xFF\xFE") && (bytes.length < 4 || bytes.bytes[2] || bytes.bytes[3]));
}

/* libunistring takes only the machine's own byte order, and iconv is not on every target. */
static void decode_utf16(Buffer *text, Slice bytes) {
    const unsigned char *data = (const unsigned char *)bytes.bytes;
    size_t high = data[0] == 0xFF;
    for (size_t at = 2; at < bytes.length;) {
        uint16_t units[2];
        size_t count = MIN((bytes.length - at) / 2, COUNT_OF(units));
        for (size_t i = 0; i < count; i++)
            units[i] = (uint16_t)(data[at + 2 * i + high] << 8 | data[at + 2 * i + !high]);
        ucs4_t character = 0;
        int length = count ? u16_mbtouc(&character, units, count) : 0;
        if (length == 2 || (length && character == units[0]))
            buffer_append_character(text, character);
        else
            VECTOR_PUSH(*text, BAD_BYTE);
        at += 2 * (size_t)MAX(length, 1);
    }
}

void decode_begin(Source *source, Buffer *bytes) {
    Slice all = buffer_slice(bytes);
    if (is_utf16(all))
        decode_utf16(&source->text, all);
    else if (slice_starts_with(all, "\xEF\xBB\xBF"))
        buffer_append(&source->text, slice_from(all, 3));
    else
        SWAP(source->text, *bytes);
    VECTOR_FREE(*bytes);
}

/* CRLF is LF. A lone CR is too, but only in a text that has no LF. */
static void unify_line_ends(Buffer *text, bool keeps_lone_returns) {
    Slice all = buffer_slice(text);
    keeps_lone_returns |= slice_find(all, '\n') < all.length;
    text->count = slice_find(all, '\r');
    for (size_t at = text->count; at < all.length; at++) {
        bool is_return = all.bytes[at] == '\r';
        if (is_return && at + 1 < all.length && all.bytes[at + 1] == '\n') continue;
        text->items[text->count++] = (char)(is_return && !keeps_lone_returns ? '\n' : all.bytes[at]);
    }
}

/* Makes each a ?, and returns the offset of the first, or the length. */
static size_t mask_bad_bytes(Buffer *text) {
    size_t first = text->count;
    for (size_t at = 0; at < text->count; at++) {
        const uint8_t *bad = u8_check((const uint8_t *)text->items + at, text->count - at);
        if (!bad) break;
        at = (size_t)((const char *)bad - text->items);
        text->items[at] = '?';
        first = MIN(first, at);
    }
    return first;
}

bool decode_finish(Source *source, Contents contents, bool keeps_lone_returns) {
    unify_line_ends(&source->text, keeps_lone_returns);
    size_t bad = mask_bad_bytes(&source->text);
    Slice text = buffer_slice(&source->text);
    if (slice_starts_with(text, "#!/")) source->start = MIN(slice_find(text, '\n') + 1, text.length);
    if (contents == HOLDS_TEXT) bad = MIN(bad, slice_find(text, '\0'));
    if (bad == text.length || contents == HOLDS_ANY_BYTES) return true;
    source_error(source, source_position(source, text.bytes + bad),
                 "this file is not UTF-8 text; save it as UTF-8");
    return false;
}
