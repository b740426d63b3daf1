/* Writes a small integer in decimal, quickly. */
#pragma once

#include "common/numbers/value.h"

enum { SMALL_NUMERAL_ROOM = 24 };

/* The eight digits of a number below 10^8, one to a byte, with the first in the lowest. All the divisions of
 * one round are done by one multiplication. */
static inline uint64_t numeral_eight_digits(uint32_t number) {
    uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t hundreds = fours * 10486 >> 20 & 0x0000007F0000007F;
    uint64_t twos = hundreds | (fours - hundreds * 100) << 16;
    uint64_t tens = twos * 103 >> 10 & 0x000F000F000F000F;
    return tens | (twos - tens * 10) << 8;
}

/* Writes them all, or without the zeros in front, and returns the end. It may touch 8 bytes either way. */
static inline char *numeral_write_eight(char *to, uint32_t number, bool trimmed) {
    uint64_t digits = numeral_eight_digits(number);
    int zeros = trimmed ? __builtin_ctzll(digits | 1ULL << 56) / 8 : 0;
    digits = (digits | 0x3030303030303030) >> 8 * zeros;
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
    if (magnitude >= group * group) to = numeral_write_eight(to, (uint32_t)(magnitude / group / group), true);
    if (magnitude >= group)
        to = numeral_write_eight(to, (uint32_t)(magnitude / group % group), magnitude < group * group);
    return numeral_write_eight(to, (uint32_t)(magnitude < group ? magnitude : magnitude % group),
                               magnitude < group);
}
