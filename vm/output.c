#include "vm/output.h"

#include "common/numbers/number.h"
#include "common/numbers/numeral.h"

void output_flush(Output *output) {
    if (!output->count) return;
    if (output->echo) buffer_append(output->echo, (Slice){output->bytes, output->count});
    output->mid_line = output->bytes[output->count - 1] != '\n';
    output->drain(output);
}

void output_empty(Output *output) {
    output->drained += output->count;
    output->count = 0;
    output->quick_limit = output->by_line ? 0 : (size_t)MIN(output->capacity, output->most - output->drained);
}

void output_write(Output *output, Slice bytes) {
    bool is_cut = bytes.length > output->most - output_total(output);
    if (is_cut) bytes.length = (size_t)(output->most - output_total(output));
    bool ends_line = output->by_line && slice_find(bytes, '\n') < bytes.length;
    while (bytes.length) {
        /* Flushing first keeps a character or a number in one piece. */
        if (bytes.length > output->capacity - output->count) output_flush(output);
        size_t length = slice_cut(bytes, output->capacity).length;
        memcpy(output->bytes + output->count, bytes.bytes, length);
        atomic_signal_fence(memory_order_release);
        output->count += length;
        bytes = slice_from(bytes, length);
    }
    if (is_cut) output->on_full(output);
    if (ends_line) output_flush(output);
}

void output_write_character(Output *output, Value code_point) {
    if (output_try_byte(output, NOT_ASCII, code_point)) return;
    char bytes[UTF8_MAX];
    uint64_t index = index_of(code_point, 0);
    output_write(output, (Slice){bytes, utf8_encode((uint32_t)MIN(index, UINT32_MAX), bytes)});
}

void output_write_byte(Output *output, Value value) {
    char byte = (char)small_integer(number_remainder(number_floor(value), small(256), ROUND_FLOOR));
    output_write(output, (Slice){&byte, 1});
}

static void write_and_free(Output *output, Buffer *text) {
    output_write(output, buffer_slice(text));
    VECTOR_FREE(*text);
}

void output_write_small(Output *output, int64_t integer) {
    char digits[SMALL_NUMERAL_ROOM];
    bool fits = output->count + sizeof digits <= output->quick_limit;
    char *start = fits ? output->bytes + output->count : digits;
    size_t length = (size_t)(numeral_write_small(start, integer) - start);
    atomic_signal_fence(memory_order_release);
    if (fits)
        output->count += length;
    else
        output_write(output, (Slice){digits, length});
}

void output_write_number(Output *output, Value value) {
    if (is_small(value)) {
        output_write_small(output, small_integer(value));
        return;
    }
    Buffer text = {0};
    numeral_append(&text, value);
    write_and_free(output, &text);
}

void output_write_real(Output *output, double real, bool allow_exponent) {
    Buffer text = {0};
    (allow_exponent ? numeral_append_finite : numeral_append_real)(&text, real);
    write_and_free(output, &text);
}
