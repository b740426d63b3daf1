/* The program's buffered input.
 *
 * A read takes nothing that it could still need until it has all that it needs, so one that is broken off
 * while it waits can be started again. */
#pragma once

#include "vm/output.h"

enum { END_OF_INPUT = -1 };

typedef struct Input {
    Buffer bytes;
    size_t at;
    size_t searched;   /* So many bytes from `at` on are known not to end the line or word being read. */
    size_t listed_end; /* Of a line that is known to hold only integers. It is passed once they are read. */
    bool begun, ended; /* `begun`: the buffer no longer starts where the input does. */
    Output *prompt;    /* Flushed before every read, which might wait. */

    /* Gives at least a byte, or 0 at the end. It need not return. */
    size_t (*read)(void *context, char *bytes, size_t capacity);
    void *context;
} Input;

/* Adds bytes as if `read` had given them. */
void input_add(Input *input, Slice bytes);

bool input_at_end(Input *input);

/* Both give END_OF_INPUT at the end. */
int32_t input_read_character(Input *input);
int32_t input_read_byte(Input *input);

/* Skips a byte-order mark, if nothing has been read yet. */
void input_skip_mark(Input *input);
void input_skip_space(Input *input);
void input_skip_line(Input *input);

/* These are valid until the next read, and empty at the end. A line comes without the spaces round it. A word
 * takes with it the blanks that follow, and one line feed. */
Slice input_read_line(Input *input);
Slice input_read_word(Input *input);

/* Reads the commonest input, a small natural number with a line feed or, if `in_words`, one space after it,
 * when all of that is waiting. Otherwise reads nothing. */
bool input_try_number(Input *input, bool in_words, Value *number);

/* Whether a line that input_read_listed has begun has more. */
static inline bool input_is_in_list(const Input *input) {
    return input->at < input->listed_end;
}

/* Reads the next integer of a line that holds only integers. A line with no digit gives 0, as the end does.
 * Any other is taken into `fault`, and gives false. */
bool input_read_listed(Input *input, Value *number, Slice *fault);

/* Skips to the next integer and reads it. Gives 0 at the end. */
Value input_scan_integer(Input *input);

/* Reads a byte if one is waiting in the buffer, and has none of the `refused` bits. */
static inline bool input_try_byte(Input *input, unsigned refused, Value *byte) {
    if (input->at == input->bytes.count || (input->bytes.items[input->at] & refused)) return false;
    *byte = small((unsigned char)input->bytes.items[input->at++]);
    return true;
}
