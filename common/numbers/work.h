/* Counting work, so that a budget of it bounds the time. An instruction is one unit. Whatever takes longer
 * for some data than for other charges the present arena's meter, at a rate from the table below.
 *
 * A charge depends only on the program and its input: never on a clock, an address or a hash table's seed. */
#pragma once

#include "common/numbers/object.h"

/* In 64ths of a unit, for one of what is named. They make a unit about 10 ns, which leaves room under the 50
 * ns that docs/library.md promises. `make bench-limits` measures each at its worst. */
typedef enum {
    /* Memory. The first touch of a page is most of what filling it costs. */
    RATE_NEW_BYTE = 4,
    RATE_NEW_BLOCK = 1024, /* A small allocation. */
    RATE_NEW_CELL = 128,   /* Of the codebox. */
    RATE_MOVED_VALUE = 8,
    RATE_CACHE_MISS = 320, /* A search of a heap, codebox or table that is larger than CACHED_BYTES. */

    /* Big numbers. work.c has how the steps of the last four grow with the size. */
    RATE_BIG_OPERATION = 192,
    RATE_READ_LIMB = 16,
    RATE_NEW_LIMB = 32,
    RATE_PRODUCT_STEP = 8,
    RATE_QUOTIENT_STEP = 20,
    RATE_GCD_STEP = 10,
    RATE_NUMERAL_STEP = 3, /* To or from decimal digits. */
    RATE_ROOT = 16,        /* That the collector looks at. */
    RATE_SWEPT_OBJECT = 64,

    /* Doubles. */
    RATE_FLOAT_PRODUCT = 128, /* Or quotient. On subnormal numbers, some processors take 150 cycles. */
    RATE_MODULO_BIT = 24,     /* fmod loops over the difference of the exponents. */
    RATE_PRINTED_DOUBLE = 1280,
    RATE_PRINTED_EXTREME_DOUBLE = 32000,

    /* Input and output. */
    /* By a read of more than a character. Whole units, however the input is cut up. */
    RATE_SCANNED_BYTE = 64,
    RATE_WRITTEN_BYTE = 8,

    /* The codebox. */
    RATE_CHECKED_PUT = 1536, /* To a cell that is new, or may be code. */
    RATE_CROSSING = 64,      /* A path that is checked against such a cell. */
    RATE_SCANNED_CELL = 32,
    RATE_LISTED_CELL = 128, /* One beyond the rows' windows. */
    RATE_LOWERED_PATH = 3200,
    RATE_LOWERED_INSTRUCTION = 384,
    RATE_INDEXED_ITEM = 512, /* A site, a span or a table's entry that is filed. */
} Rate;

enum {
    CACHED_BYTES = 1 << 20,
    LONG_WORK = 1 << 15 /* An operation of this price must be paid for before it starts. */
};

static inline uint64_t price_of(uint64_t count, Rate rate) {
    return count * rate / 64;
}

/* These take sizes in limbs. */
uint64_t price_of_product(size_t a, size_t b);
uint64_t price_of_quotient(size_t dividend, size_t divisor);
uint64_t price_of_gcd(size_t a, size_t b);
uint64_t price_of_numeral(size_t limbs);

/* C's fmod, charged for. */
double work_fmod(double x, double y);

static inline Meter *present_meter(void) {
    return ((Arena *)memory_account)->meter;
}

static inline uint64_t meter_total(const Meter *meter) {
    return meter->horizon - (uint64_t)meter->fuel;
}

static inline void work_add(uint64_t price) {
    present_meter()->fuel -= (int64_t)price;
}

static inline void work_charge(uint64_t count, Rate rate) {
    work_add(price_of(count, rate));
}

/* Charges for what is about to be done. If that is long, the meter's owner may jump away, to run the whole
 * instruction again when it is paid for. So nothing may have been changed or allocated yet. */
static inline void work_prepay(uint64_t price) {
    Meter *meter = present_meter();
    if (UNLIKELY(price >= LONG_WORK) && meter->before_long_work)
        price = meter->before_long_work(meter, price);
    meter->fuel -= (int64_t)price;
}
