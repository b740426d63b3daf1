/* The program's buffered input. */
#pragma once

#include "vm/output.h"

enum { INPUT_CAPACITY = 1 << 16, END_OF_INPUT = -1 };

typedef struct {
    size_t at, count;
    int descriptor;
    bool ended;
    Output *prompt; /* Flushed before every read, which might wait. */
    Buffer line;
    char bytes[INPUT_CAPACITY];
} Input;

bool input_at_end(Input *input);

/* A code point, or END_OF_INPUT. */
int32_t input_read_character(Input *input);

/* The next line without the spaces around it, valid until the next read. It is empty at the end. */
Slice input_read_line(Input *input);

void input_skip_line(Input *input);

/* Skips to the next integer and reads it. Gives 0 at the end. */
Value input_scan_integer(Input *input);

/* Reads an ASCII character if one is waiting in the buffer. */
static inline bool input_try_ascii(Input *input, Value *code_point) {
    if (input->at == input->count || (input->bytes[input->at] & 0x80)) return false;
    *code_point = small(input->bytes[input->at++]);
    return true;
}
