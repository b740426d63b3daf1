/* The program's buffered output. A signal handler may flush it, so `count` grows only after the bytes
 * are in place, and the handler keeps away while `flushing` is set. */
#pragma once

#include <signal.h>
#include <stdatomic.h>

#include "common/base/text.h"
#include "common/numbers/value.h"

enum { OUTPUT_CAPACITY = 1 << 16 };

typedef struct {
    size_t count;
    size_t quick_limit; /* 0 on a terminal, where each byte must be looked at. */
    int descriptor;
    bool mid_line; /* What has been flushed ends inside a line. */
    Buffer *echo;  /* If set, gets a copy of all that is flushed. */
    volatile sig_atomic_t flushing;
    volatile sig_atomic_t postponed; /* A signal to raise again when the flush is done. */
    char bytes[OUTPUT_CAPACITY];
} Output;

void output_init(Output *output, int descriptor);

/* Exits if the output cannot be written. */
void output_flush(Output *output);

void output_write(Output *output, Slice bytes);
void output_write_character(Output *output, Value code_point);
void output_write_byte(Output *output, Value value);
void output_write_small(Output *output, int64_t integer);
void output_write_number(Output *output, Value value);
void output_write_real(Output *output, double real);

/* The bits of a Value that rule out writing it as the one byte that it is. */
#define NOT_ASCII (~small(0x7F))
#define NOT_BYTE (~small(0xFF))

/* Writes a byte if that takes no more than a store. */
static inline bool output_try_byte(Output *output, Value refused, Value byte) {
    size_t count = output->count;
    if ((byte & refused) || count >= output->quick_limit) return false;
    output->bytes[count] = (char)small_integer(byte);
    atomic_signal_fence(memory_order_release);
    output->count = count + 1;
    return true;
}
