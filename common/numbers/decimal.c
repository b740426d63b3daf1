/* Steele and White's method: produce digits until they name no other double. */
#include "common/numbers/decimal.h"

#include <math.h>

#include "common/numbers/number.h"
#include "common/numbers/numeral.h"

/* A double as value / unit, with the distances to the midpoints between it and its neighbours. */
typedef struct {
    mpz_t value, unit, below, above, scratch;
    bool inclusive; /* Whether those midpoints read back as this double. */
} Interval;

static void scale_interval(Interval *interval, mpz_srcptr factor) {
    mpz_mul(interval->value, interval->value, factor);
    mpz_mul(interval->below, interval->below, factor);
    mpz_mul(interval->above, interval->above, factor);
}

static bool reaches_next_unit(Interval *interval) {
    mpz_add(interval->scratch, interval->value, interval->above);
    return mpz_cmp(interval->scratch, interval->unit) + interval->inclusive > 0;
}

static void open_interval(Interval *interval, double real, int point) {
    uint64_t bits = bits_of_real(real), fraction = bits & ((1ULL << 52) - 1);
    long biased = (long)(bits >> 52), exponent = MAX(biased, 1) - 1075 - 2;
    IntegerView view;
    mpz_init_set(interval->value,
                 view_integer(small((int64_t)(biased ? fraction | 1ULL << 52 : fraction) * 4), &view));
    mpz_init_set_ui(interval->below, fraction == 0 && biased > 1 ? 1 : 2);
    mpz_init_set_ui(interval->above, 2);
    mpz_inits(interval->unit, interval->scratch, NULL);
    interval->inclusive = (fraction & 1) == 0;

    mpz_ui_pow_ui(interval->unit, 10, (unsigned long)MAX(point, 0));
    mpz_mul_2exp(interval->unit, interval->unit, (mp_bitcnt_t)MAX(-exponent, 0));
    mpz_ui_pow_ui(interval->scratch, 10, (unsigned long)MAX(-point, 0));
    mpz_mul_2exp(interval->scratch, interval->scratch, (mp_bitcnt_t)MAX(exponent, 0));
    scale_interval(interval, interval->scratch);
}

static Decimal by_big_numbers(double real) {
    Decimal decimal = {.point = (int)floor(log10(real)) - 1};
    Interval interval;
    open_interval(&interval, real, decimal.point);
    for (; reaches_next_unit(&interval); decimal.point++) mpz_mul_ui(interval.unit, interval.unit, 10);

    IntegerView ten;
    for (bool down = false, up = false; !down && !up;) {
        scale_interval(&interval, view_integer(small(10), &ten));
        mpz_tdiv_qr(interval.scratch, interval.value, interval.value, interval.unit);
        unsigned long digit = mpz_get_ui(interval.scratch);
        down = mpz_cmp(interval.value, interval.below) - interval.inclusive < 0;
        up = reaches_next_unit(&interval);
        if (down && up) {
            mpz_mul_2exp(interval.scratch, interval.value, 1);
            int side = mpz_cmp(interval.scratch, interval.unit);
            up = side > 0 || (side == 0 && (digit & 1));
        }
        decimal.digits[decimal.count++] = (char)('0' + digit + up);
    }
    mpz_clears(interval.value, interval.unit, interval.below, interval.above, interval.scratch, NULL);
    return decimal;
}

#ifdef __SIZEOF_INT128__
/* The same in 128 bits, for everyday sizes. The whole part is needed in full, so only the fraction takes
 * any thought. Its neighbours' midpoints have too many digits to be met exactly. */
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
    return by_big_numbers(real);
}
