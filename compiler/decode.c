#include "compiler/decode.h"

#include <string.h>
#include <unistr.h>

#include "common/bytecode/ebc.h"

static bool is_utf8(Slice bytes) {
    return !u8_check((const uint8_t *)bytes.bytes, bytes.length);
}

static bool is_utf16(Slice bytes) {
    return slice_starts_with(bytes, "\xFF\xFE") || slice_starts_with(bytes, "\xFE\xFF");
}

static bool is_utf32(Slice bytes) {
    return bytes.length >= 4 && bytes.length % 4 == 0 &&
           (memcmp(bytes.bytes, "\xFF\xFE\0\0", 4) == 0 || memcmp(bytes.bytes, "\0\0\xFE\xFF", 4) == 0);
}

const char *decode_obstacle(Slice bytes, bool controls_are_code) {
    if (slice_starts_with(bytes, EBC_MAGIC)) return "is already compiled; run it with esovm";
    if (is_utf32(bytes)) return "is UTF-32; save it as UTF-8";
    if (is_utf16(bytes))
        return bytes.length % 2 ? "is UTF-16 that ends in half a character; save it again" : NULL;
    if (slice_find(bytes, '\0') == bytes.length) return NULL;

    size_t zeros[2] = {0}, controls = 0, pairs = bytes.length / 2;
    for (size_t i = 0; i < bytes.length; i++) {
        unsigned char byte = (unsigned char)bytes.bytes[i];
        zeros[i % 2] += byte == 0;
        controls += byte < ' ' && !is_space(byte);
    }
    /* In UTF-16, the letters of ASCII have a zero byte each, always on the same side. */
    size_t many = MAX(zeros[0], zeros[1]), few = MIN(zeros[0], zeros[1]);
    if (bytes.length % 2 == 0 && many >= 2 && many * 10 >= pairs * 7 && few * 20 <= many)
        return "looks like UTF-16 with no byte-order mark; save it as UTF-8, or as UTF-16 with the mark";
    if (!is_utf8(bytes) || (!controls_are_code && controls * 10 > bytes.length))
        return "is a binary file, not source text; if it is UTF-16 with no byte-order mark, save it as UTF-8";
    return NULL;
}

static void decode_utf16(Buffer *text, Slice bytes) {
    const unsigned char *data = (const unsigned char *)bytes.bytes;
    size_t high = data[0] == 0xFF;
    for (size_t at = 2; at < bytes.length;) {
        uint16_t units[2];
        size_t count = MIN((bytes.length - at) / 2, COUNT_OF(units));
        for (size_t i = 0; i < count; i++)
            units[i] = (uint16_t)(data[at + 2 * i + high] << 8 | data[at + 2 * i + !high]);
        ucs4_t character;
        at += 2 * (size_t)u16_mbtouc(&character, units, count);
        buffer_append_character(text, character);
    }
}

static void decode_windows_1252(Buffer *text, Slice bytes) {
    /* It differs from Latin-1 only from 0x80 to 0x9F. A table saves needing iconv's modules at run time. */
    static const uint16_t differences[] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178,
    };
    for (size_t i = 0; i < bytes.length; i++) {
        unsigned byte = (unsigned char)bytes.bytes[i];
        buffer_append_character(text, byte - 0x80 < COUNT_OF(differences) ? differences[byte - 0x80] : byte);
    }
}

/* CRLF is LF. A lone CR is too, but only in a text that has no LF. */
static void unify_line_ends(Buffer *text) {
    Slice all = buffer_slice(text);
    bool has_line_feed = slice_find(all, '\n') < all.length;
    text->count = slice_find(all, '\r');
    for (size_t at = text->count; at < all.length; at++) {
        bool is_return = all.bytes[at] == '\r';
        if (is_return && at + 1 < all.length && all.bytes[at + 1] == '\n') continue;
        text->items[text->count++] = (char)(is_return && !has_line_feed ? '\n' : all.bytes[at]);
    }
}

void decode_source(Source *source, Buffer *bytes) {
    Slice all = buffer_slice(bytes), body = slice_from(all, slice_starts_with(all, "\xEF\xBB\xBF") ? 3 : 0);
    bool legacy = !is_utf16(all) && !is_utf8(body);
    if (is_utf16(all))
        decode_utf16(&source->text, all);
    else if (legacy)
        decode_windows_1252(&source->text, body);
    else if (body.length < all.length)
        buffer_append(&source->text, body);
    else
        SWAP(source->text, *bytes);
    VECTOR_FREE(*bytes);
    unify_line_ends(&source->text);

    Slice text = buffer_slice(&source->text);
    if (slice_starts_with(text, "#!/")) source->start = MIN(slice_find(text, '\n') + 1, text.length);
    if (legacy) source_warning(source, (Position){0}, "this is not UTF-8, so it is read as Windows-1252");
}
