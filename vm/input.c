#include "vm/input.h"

#include "common/numbers/numeral.h"
#include "common/numbers/work.h"

enum { READ_SIZE = 1 << 15 };

static Slice waiting(const Input *input) {
    return (Slice){input->bytes.items + input->at, input->bytes.count - input->at};
}

static void forget_taken(Input *input) {
    /* Only when that frees as much as it copies, however the input is cut up. */
    if (!input->at || input->at < input->bytes.count / 2) return;
    input->bytes.count -= input->at;
    memmove(input->bytes.items, input->bytes.items + input->at, input->bytes.count);
    input->listed_end -= MIN(input->listed_end, input->at);
    input->at = 0;
    input->begun = true;
}

void input_add(Input *input, Slice bytes) {
    forget_taken(input);
    buffer_append(&input->bytes, bytes);
}

/* Adds to the waiting bytes. Returns false at the end. */
static bool read_more(Input *input) {
    if (input->ended) return false;
    output_flush(input->prompt);
    forget_taken(input);
    Buffer *bytes = &input->bytes;
    VECTOR_RESERVE(*bytes, READ_SIZE);
    size_t count = input->read(input->context, bytes->items + bytes->count,
                               MIN(bytes->capacity - bytes->count, 2 * (size_t)READ_SIZE));
    input->ended = !count;
    bytes->count += count;
    return count;
}

/* Whether there is a byte this far ahead, given that the one before it is waiting. */
static inline bool has_byte(Input *input, size_t ahead) {
    return input->at + ahead < input->bytes.count || read_more(input);
}

static inline char byte_ahead(const Input *input, size_t ahead) {
    return input->bytes.items[input->at + ahead];
}

/* Its length is 0 at the end. */
static inline Utf8 character_ahead(Input *input, size_t ahead) {
    if (!has_byte(input, ahead)) return (Utf8){0};
    if (!(byte_ahead(input, ahead) & 0x80))
        return (Utf8){(uint32_t)byte_ahead(input, ahead), 1, .valid = true};
    Utf8 next = utf8_decode(slice_from(waiting(input), ahead));
    while (next.cut_short && read_more(input)) next = utf8_decode(slice_from(waiting(input), ahead));
    return next;
}

static void pass_over(Input *input, size_t length) {
    input->at += length;
    work_charge(length, RATE_SCANNED_BYTE);
}

/* Takes `length` bytes, and then `extra` that are not returned. */
static Slice take(Input *input, size_t length, size_t extra) {
    Slice taken = length ? slice_range(waiting(input), 0, length) : slice_of("");
    pass_over(input, length + extra);
    input->searched = 0;
    return taken;
}

bool input_at_end(Input *input) {
    return !has_byte(input, 0);
}

int32_t input_read_character(Input *input) {
    Utf8 next = character_ahead(input, 0);
    input->at += next.length;
    return next.length ? (int32_t)next.code_point : END_OF_INPUT;
}

int32_t input_read_byte(Input *input) {
    return input_at_end(input) ? END_OF_INPUT : (unsigned char)input->bytes.items[input->at++];
}

void input_skip_mark(Input *input) {
    enum { BYTE_ORDER_MARK = 0xFEFF };
    if (input->begun || input->at) return;
    Utf8 first = character_ahead(input, 0);
    if (first.code_point == BYTE_ORDER_MARK) input->at += first.length;
}

void input_skip_space(Input *input) {
    for (Utf8 next; is_space((next = character_ahead(input, 0)).code_point);) pass_over(input, next.length);
}

void input_skip_line(Input *input) {
    for (bool done = false; !done && !input_at_end(input);) {
        size_t length = slice_find(waiting(input), '\n');
        done = length < waiting(input).length;
        pass_over(input, length + done);
    }
}

static Slice line_ahead(Input *input) {
    while (has_byte(input, input->searched) && byte_ahead(input, input->searched) != '\n') input->searched++;
    return input->searched ? slice_range(waiting(input), 0, input->searched) : slice_of("");
}

/* Takes the line feed too, if one follows. */
static Slice take_to_line_end(Input *input, size_t length) {
    return take(input, length, input->at + length < input->bytes.count && byte_ahead(input, length) == '\n');
}

Slice input_read_line(Input *input) {
    return slice_trim(take_to_line_end(input, line_ahead(input).length));
}

static bool holds_only_integers(Slice line) {
    while ((line = slice_trim_start(line)).length)
        if (!numeral_is_integer(slice_take_word(&line, '\n'))) return false;
    return true;
}

bool input_read_listed(Input *input, Value *number, Slice *fault) {
    *number = 0;
    if (!input_is_in_list(input)) {
        Slice line = line_ahead(input);
        if (!line.length || !holds_only_integers(line)) {
            *fault = input_read_line(input);
            return !numeral_has_digit(*fault);
        }
        input->listed_end = input->at + line.length;
    }
    Slice line = slice_range(waiting(input), 0, input->listed_end - input->at), rest = slice_trim_start(line);
    *fault = slice_take_word(&rest, '\n');
    take_to_line_end(input, line.length - slice_trim_start(rest).length);
    return !fault->length || numeral_parse_integer(*fault, false, number);
}

Slice input_read_word(Input *input) {
    input_skip_mark(input);
    input_skip_space(input);
    Utf8 next;
    while ((next = character_ahead(input, input->searched)).length && !is_space(next.code_point))
        input->searched += next.length;
    size_t blanks = 0;
    for (; is_space(next.code_point); next = character_ahead(input, input->searched + blanks)) {
        blanks += next.length;
        if (next.code_point == '\n') break;
    }
    return take(input, input->searched, blanks);
}

/* The digits at the start of the waiting bytes, if they are few and something else follows. */
static size_t short_number(const Input *input, Value *number) {
    enum { MOST_DIGITS = 18 };
    size_t most = MIN(input->bytes.count - input->at, MOST_DIGITS + 1), length = 0;
    uint64_t integer = 0;
    for (; length < most && is_digit(byte_ahead(input, length)); length++)
        integer = integer * 10 + (uint64_t)(byte_ahead(input, length) - '0');
    *number = small((int64_t)integer);
    return length < most ? length : 0;
}

bool input_try_number(Input *input, bool in_words, Value *number) {
    size_t length = short_number(input, number);
    if (!length) return false;
    bool spaced = in_words && byte_ahead(input, length) == ' ' &&
                  input->at + length + 1 < input->bytes.count && is_digit(byte_ahead(input, length + 1));
    if (!spaced && byte_ahead(input, length) != '\n') return false;
    take(input, length, 1);
    return true;
}

static bool starts_integer(Input *input) {
    size_t sign = byte_ahead(input, 0) == '-';
    return has_byte(input, sign) && is_digit(byte_ahead(input, sign));
}

Value input_scan_integer(Input *input) {
    while (has_byte(input, 0) && !starts_integer(input)) pass_over(input, 1);
    if (input_at_end(input)) return 0;
    Value number;
    size_t length = short_number(input, &number);
    if (length) {
        take(input, length, 0);
        return number;
    }
    input->searched = MAX(input->searched, 1);
    while (has_byte(input, input->searched) && is_digit(byte_ahead(input, input->searched)))
        input->searched++;
    Slice text = take(input, input->searched, 0);
    return numeral_from_digits(slice_from(text, *text.bytes == '-'), 10, *text.bytes == '-');
}
