/* A number in one word. The low bits tell its kind:
 *
 *     nnnn...nnn0    an integer from -2^62 to 2^62 - 1, shifted left, so zeroed memory holds 0
 *     eeem...ms11    a double, biased and rotated so that two bits of its exponent are the tag
 *     pppp...pp01    a pointer to an Object: a big integer, a fraction, or a double below 2^-459
 *
 * Every number has one form. A whole number is an integer, and small if it can be, so a small integer
 * equals only the same word. A double is therefore finite, not zero, and less than 2^52 in magnitude. */
#pragma once

#include <string.h>

#include "common/base/base.h"

#if defined __i386__ && !defined __SSE2_MATH__
#error "the x87 rounds doubles twice: build with -msse2 -mfpmath=sse"
#endif

typedef int64_t Value;

#define SMALL_MAX (INT64_MAX / 2)
#define SMALL_MIN (INT64_MIN / 2)

static inline bool is_small(Value value) {
    return (value & 1) == 0;
}

static inline bool both_small(Value a, Value b) {
    return ((a | b) & 1) == 0;
}

static inline Value small(int64_t integer) {
    return (Value)((uint64_t)integer << 1);
}

static inline int64_t small_integer(Value value) {
    return value >> 1;
}

/* `value + offset` as an array index. Anything negative or not small comes out above 2^62, so one
 * comparison checks the tag and both ends of the range. The offset is small, and below 2^61 in size. */
static inline uint64_t index_of(Value value, Value offset) {
    uint64_t sum = (uint64_t)value + (uint64_t)offset;
    return sum >> 1 | sum << 63;
}

/* On a 32-bit target the builtin is a call, which small factors need not make. */
static inline bool product_overflows(int64_t a, int64_t b, int64_t *product) {
    if (sizeof(size_t) == sizeof a || a != (int32_t)a || b != (int32_t)b)
        return __builtin_mul_overflow(a, b, product);
    *product = a * b;
    return false;
}

/* The top half of the product. */
static inline uint64_t high_product(uint64_t a, uint64_t b) {
#if SIZE_MAX > UINT32_MAX
    return (uint64_t)((unsigned __int128)a * b >> 64);
#else
    uint64_t middle = (a >> 32) * (uint32_t)b + ((uint64_t)(uint32_t)a * (uint32_t)b >> 32);
    return (a >> 32) * (b >> 32) + (middle >> 32) + (((uint32_t)a * (b >> 32) + (uint32_t)middle) >> 32);
#endif
}

/* These divide small integers from 0 up, by one that is not 0. Many processors divide 32 bits much sooner. */
static inline Value natural_quotient(Value a, Value b) {
    return small((a | b) >> 32 ? (int64_t)((uint64_t)a / (uint64_t)b) : (uint32_t)a / (uint32_t)b);
}

static inline Value natural_remainder(Value a, Value b) {
    return (a | b) >> 32 ? (Value)((uint64_t)a % (uint64_t)b) : (uint32_t)a % (uint32_t)b;
}

static inline bool is_object(Value value) {
    return (value & 3) == 1;
}

static inline bool is_packed_real(Value value) {
    return (value & 3) == 3;
}

static inline uint64_t bits_of_real(double real) {
    uint64_t bits;
    memcpy(&bits, &real, sizeof bits);
    return bits;
}

static inline double real_of_bits(uint64_t bits) {
    double real;
    memcpy(&real, &bits, sizeof real);
    return real;
}

/* Moves the 512 exponents that a word can hold, those just below 2^53, to where their top two bits are set.
 */
#define PACKED_REAL_BIAS ((uint64_t)(2048 - (1023 + 53)) << 52)

/* The double is below 2^62 in size. */
static inline bool pack_real(double real, Value *value) {
    uint64_t biased = bits_of_real(real) + PACKED_REAL_BIAS;
    *value = (Value)(biased << 3 | biased >> 61);
    return is_packed_real(*value);
}

static inline double unpack_real(Value value) {
    return real_of_bits(((uint64_t)value >> 3 | (uint64_t)value << 61) - PACKED_REAL_BIAS);
}

/* Whether the double, of any size or kind, has a Value that is no Object. */
static inline bool real_as_word(double real, Value *value) {
    if (!(__builtin_fabs(real) < 0x1p62)) return false;
    int64_t whole = (int64_t)real;
    *value = small(whole);
    return (double)whole == real || pack_real(real, value);
}

static inline bool is_exact_as_real(Value value) {
    return index_of(value, small(1LL << 53)) <= 1ULL << 54;
}

/* Arithmetic returns one of these in place of a number. They look like pointers that no Object has. */
enum {
    FAULT_ZERO_DIVISOR = 1,
    FAULT_ZERO_POWER = 5,
    FAULT_TOO_LARGE = 9,
    FAULT_NOT_INTEGER = 13,
};

static inline bool is_fault(Value value) {
    return (value & ~(Value)12) == 1;
}
