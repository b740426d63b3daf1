#include "common/numbers/decimal.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/numbers/numeral.h"

/* Finds so many digits that read back as the double: the nearest, or at a power of two perhaps the next
 * above. The text that is read has no point, so the locale does not matter. */
static bool try_digits(double real, int count, Decimal *decimal) {
    char text[32], *at = text;
    snprintf(text, sizeof text, "%.*e", count - 1, real);
    long long digits = 0;
    for (; *at != 'e'; at++) digits = is_digit(*at) ? digits * 10 + *at - '0' : digits;
    int exponent = (int)strtol(at + 1, NULL, 10) - (count - 1);
    for (long long candidate = digits; candidate <= digits + 1; candidate++) {
        snprintf(text, sizeof text, "%llde%d", candidate, exponent);
        if (strtod(text, NULL) != real) continue;
        decimal->count = (int)strcspn(text, "e");
        decimal->point = decimal->count + exponent;
        memcpy(decimal->digits, text, (size_t)decimal->count);
        return true;
    }
    return false;
}

static Decimal by_printing(double real) {
    Decimal decimal = {0};
    for (int too_few = 0, enough = DBL_DECIMAL_DIG + 1; enough - too_few > 1;) {
        int count = (too_few + enough) / 2;
        *(try_digits(real, count, &decimal) ? &enough : &too_few) = count;
    }
    while (decimal.digits[decimal.count - 1] == '0') decimal.count--;
    return decimal;
}

#ifdef __SIZEOF_INT128__
/* Steele and White's method, for everyday sizes, where the C library takes many times as long: produce digits
 * until they name no other double. The whole part is needed in full, so only the fraction takes any thought.
 * Its neighbours' midpoints have too many digits to be met exactly. */
static Decimal by_machine_words(double real) {
    Decimal decimal = {0};
    int64_t whole = (int64_t)real;
    if (whole)
        decimal.point = decimal.count = (int)(numeral_write_small(decimal.digits, whole) - decimal.digits);
    if ((double)whole == real) return decimal;

    uint64_t bits = bits_of_real(real), fraction = bits & ((1ULL << 52) - 1);
    int shift = 1075 + 2 - (int)(bits >> 52);
    unsigned __int128 unit = (unsigned __int128)1 << shift, below = fraction ? 2 : 1, above = 2;
    unsigned __int128 value = (unsigned __int128)(fraction | 1ULL << 52) * 4 & (unit - 1);
    for (bool down = false, up = false; !down && !up;) {
        value *= 10, below *= 10, above *= 10;
        unsigned digit = (unsigned)(value >> shift);
        value &= unit - 1;
        down = value < below;
        up = value + above > unit;
        digit += up && (!down || 2 * value > unit || (2 * value == unit && (digit & 1)));
        if (digit || decimal.count)
            decimal.digits[decimal.count++] = (char)('0' + digit);
        else
            decimal.point--;
    }
    return decimal;
}
#endif

Decimal shortest_decimal(double real) {
#ifdef __SIZEOF_INT128__
    if (real > 0x1p-64 && real < 0x1p53) return by_machine_words(real);
#endif
    return by_printing(real);
}
