#include "vm/input.h"

#include <errno.h>

#include "common/file.h"
#include "common/numeral.h"
#include "common/report.h"

static Slice waiting(const Input *input) {
    return (Slice){input->bytes + input->at, input->count - input->at};
}

/* Adds to the waiting bytes, which are few. Returns false at the end. */
static bool read_more(Input *input) {
    if (input->ended) return false;
    output_flush(input->prompt);
    input->count -= input->at;
    memmove(input->bytes, input->bytes + input->at, input->count);
    input->at = 0;
    ptrdiff_t count =
        file_read_some(input->descriptor, input->bytes + input->count, INPUT_CAPACITY - input->count);
    if (count < 0 && errno != EBADF) fatal(STATUS_USAGE, "cannot read standard input: %s", strerror(errno));
    input->ended = count <= 0;
    if (count > 0) input->count += (size_t)count;
    return count > 0;
}

bool input_at_end(Input *input) {
    return input->at == input->count && !read_more(input);
}

int32_t input_read_character(Input *input) {
    if (input_at_end(input)) return END_OF_INPUT;
    Utf8 next = utf8_decode(waiting(input));
    while (next.cut_short && read_more(input)) next = utf8_decode(waiting(input));
    input->at += next.length;
    return (int32_t)next.code_point;
}

static void pass_line(Input *input, Buffer *copy) {
    for (bool done = false; !done && !input_at_end(input);) {
        Slice bytes = waiting(input);
        size_t length = slice_find(bytes, '\n');
        done = length < bytes.length;
        if (copy) buffer_append(copy, slice_range(bytes, 0, length));
        input->at += length + done;
    }
}

Slice input_read_line(Input *input) {
    input->line.count = 0;
    pass_line(input, &input->line);
    return slice_trim(buffer_slice(&input->line));
}

void input_skip_line(Input *input) {
    pass_line(input, NULL);
}

Value input_scan_integer(Input *input) {
    bool negative = false;
    while (!input_at_end(input) && !is_digit(input->bytes[input->at]))
        negative = input->bytes[input->at++] == '-';
    input->line.count = 0;
    while (!input_at_end(input) && is_digit(input->bytes[input->at]))
        VECTOR_PUSH(input->line, input->bytes[input->at++]);
    return numeral_from_digits(buffer_slice(&input->line), 10, negative);
}
