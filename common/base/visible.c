#include "common/base/visible.h"

/* The large blocks, which is close enough without Unicode's tables in the VM. */
size_t visible_columns(uint32_t code_point) {
    switch (code_point) {
    case 0x0300 ... 0x036F:
    case 0x1AB0 ... 0x1AFF:
    case 0x1DC0 ... 0x1DFF:
    case 0x200B ... 0x200D:
    case 0x20D0 ... 0x20FF:
    case 0xFE00 ... 0xFE0F: return 0;
    case 0x1100 ... 0x115F:
    case 0x2E80 ... 0xA4CF:
    case 0xAC00 ... 0xD7A3:
    case 0xF900 ... 0xFAFF:
    case 0xFE30 ... 0xFE6F:
    case 0xFF00 ... 0xFF60:
    case 0xFFE0 ... 0xFFE6:
    case 0x1F300 ... 0x1FAFF:
    case 0x20000 ... 0x3FFFD: return 2;
    default: return 1;
    }
}

size_t visible_append_character(Buffer *out, uint32_t code_point) {
    if (!is_control(code_point)) {
        buffer_append_character(out, code_point);
        return visible_columns(code_point);
    }
    size_t before = out->count;
    buffer_printf(out, code_point < 0x80 ? "\\x%02x" : "\\u%04x", code_point);
    return out->count - before;
}

size_t visible_append(Buffer *out, Slice text) {
    return visible_append_within(out, text, SIZE_MAX);
}

size_t visible_append_within(Buffer *out, Slice text, size_t most) {
    size_t columns = 0, cut = out->count, columns_at_cut = 0;
    while (text.length && columns <= most) {
        columns += visible_append_character(out, utf8_take(&text));
        if (columns > most - 3) continue;
        cut = out->count;
        columns_at_cut = columns;
    }
    if (columns <= most) return columns;
    out->count = cut;
    buffer_printf(out, "...");
    return columns_at_cut + 3;
}
