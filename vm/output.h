/* The program's buffered output. A signal handler may flush it, so `count` grows only after the bytes
 * are in place. */
#pragma once

#include <stdatomic.h>

#include "common/base/text.h"
#include "common/numbers/digits.h"

typedef struct Output {
    size_t count;
    size_t quick_limit; /* How far `count` may grow with no look at the bytes or at `most`. */
    size_t capacity;
    uint64_t drained, most;                 /* Of all the run's bytes. */
    void (*drain)(struct Output *output);   /* Takes the bytes, and calls output_empty. It need not return. */
    void (*on_full)(struct Output *output); /* For a write that `most` cuts short. It must not return. */
    void *context;
    bool by_line;  /* Each line is flushed. */
    bool mid_line; /* What has been flushed ends inside a line. */
    Buffer *echo;  /* If set, gets a copy of all that is flushed. */
    char bytes[];
} Output;

void output_flush(Output *output);

/* Call it too after setting `most` or `by_line`. */
void output_empty(Output *output);

static inline uint64_t output_total(const Output *output) {
    return output->drained + output->count;
}

void output_write(Output *output, Slice bytes);
void output_write_character(Output *output, Value code_point);
void output_write_byte(Output *output, Value value);
void output_write_small(Output *output, int64_t integer);
void output_write_number(Output *output, Value value);
void output_write_real(Output *output, double real, bool allow_exponent);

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

/* Writes a natural number of up to eight digits, if there is room. */
static inline bool output_try_number(Output *output, Value number) {
    size_t count = output->count;
    uint64_t natural = index_of(number, 0);
    if (natural >= 100000000 || count + SMALL_NUMERAL_ROOM > output->quick_limit) return false;
    char *end = numeral_write_eight(output->bytes + count, (uint32_t)natural, true);
    atomic_signal_fence(memory_order_release);
    output->count = (size_t)(end - output->bytes);
    return true;
}
