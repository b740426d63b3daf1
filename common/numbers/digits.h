/* Writes a small integer in decimal, quickly. */
#pragma once

#include "common/numbers/value.h"

enum { SMALL_NUMERAL_ROOM = 24 };

/* The digits of each number below 1,000, one to a byte, with the first in the lowest. Looking them up takes
 * half as long as the best arithmetic, whose multiplications wait for each other. */
#define TRIPLE(a, b, c) ((a) | (b) << 8 | (c) << 16)
#define TEN_TRIPLES(a, b)                                                                                 \
    TRIPLE(a, b, 0), TRIPLE(a, b, 1), TRIPLE(a, b, 2), TRIPLE(a, b, 3), TRIPLE(a, b, 4), TRIPLE(a, b, 5), \
        TRIPLE(a, b, 6), TRIPLE(a, b, 7), TRIPLE(a, b, 8), TRIPLE(a, b, 9)
#define HUNDRED_TRIPLES(a)                                                                         \
    TEN_TRIPLES(a, 0), TEN_TRIPLES(a, 1), TEN_TRIPLES(a, 2), TEN_TRIPLES(a, 3), TEN_TRIPLES(a, 4), \
        TEN_TRIPLES(a, 5), TEN_TRIPLES(a, 6), TEN_TRIPLES(a, 7), TEN_TRIPLES(a, 8), TEN_TRIPLES(a, 9)

/* The same for a number below 10^8. */
static inline uint64_t numeral_eight_digits(uint32_t number) {
    static const uint32_t triples[] = {
        HUNDRED_TRIPLES(0), HUNDRED_TRIPLES(1), HUNDRED_TRIPLES(2), HUNDRED_TRIPLES(3), HUNDRED_TRIPLES(4),
        HUNDRED_TRIPLES(5), HUNDRED_TRIPLES(6), HUNDRED_TRIPLES(7), HUNDRED_TRIPLES(8), HUNDRED_TRIPLES(9)};
    uint32_t millions = number / 1000000, thousands = number / 1000;
    return triples[millions] >> 8 | (uint64_t)triples[thousands - millions * 1000] << 16 |
           (uint64_t)triples[number - thousands * 1000] << 40;
}

/* How many of the eight are leading zeros. Whatever is written next waits for this, so it comes from the
 * number and does not wait for the digits. */
static inline size_t numeral_zeros_in_front(uint32_t number) {
    if (number < 10000) return 4 + (number < 1000) + (number < 100) + (number < 10);
    return (number < 10000000) + (number < 1000000) + (number < 100000);
}

/* Writes them all, or without the zeros in front, and returns the end. It may touch 8 bytes either way. */
static inline char *numeral_write_eight(char *to, uint32_t number, bool trimmed) {
    size_t zeros = trimmed ? numeral_zeros_in_front(number) : 0;
    uint64_t digits = (numeral_eight_digits(number) | 0x3030303030303030) >> 8 * zeros;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(to, &digits, sizeof digits);
    return to + 8 - zeros;
}

/* Writes a small integer where there is SMALL_NUMERAL_ROOM, and returns the end. */
static inline char *numeral_write_small(char *to, int64_t integer) {
    const uint64_t group = 100000000, magnitude = (uint64_t)(integer < 0 ? -integer : integer);
    if (integer < 0) *to++ = '-';
    if (magnitude < 10) {
        *to = (char)('0' + magnitude);
        return to + 1;
    }
    if (magnitude < group) return numeral_write_eight(to, (uint32_t)magnitude, true);
    if (magnitude >= group * group) to = numeral_write_eight(to, (uint32_t)(magnitude / group / group), true);
    to = numeral_write_eight(to, (uint32_t)(magnitude / group % group), magnitude < group * group);
    return numeral_write_eight(to, (uint32_t)(magnitude % group), false);
}
