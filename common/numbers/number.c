/* Each operation tries words first, then GMP's integers, then doubles or fractions. */
#include "common/numbers/number.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/numbers/work.h"

/* A limb has 32 bits or 64. These work in words of 64 either way, so that all targets agree. */
static inline size_t words_in(mpz_srcptr integer) {
    return (mpz_size(integer) + LIMBS_IN_WORD - 1) / LIMBS_IN_WORD;
}

static inline uint64_t word_of(mpz_srcptr integer, size_t index) {
    uint64_t word = 0;
    for (size_t i = 0; i < LIMBS_IN_WORD; i++)
        word |= (uint64_t)mpz_getlimbn(integer, (mp_size_t)(index * LIMBS_IN_WORD + i)) << i * GMP_NUMB_BITS;
    return word;
}

/* Returns how many of the word's limbs it needs. */
static inline int store_word(mp_limb_t *limbs, uint64_t word) {
    for (size_t i = 0; i < LIMBS_IN_WORD; i++) limbs[i] = (mp_limb_t)(word >> i * GMP_NUMB_BITS);
    return limbs[LIMBS_IN_WORD - 1] ? LIMBS_IN_WORD : word != 0;
}

mpz_srcptr view_integer(Value integer, IntegerView *view) {
    if (!is_small(integer)) return mpq_numref(as_object(integer)->ratio);
    int64_t n = small_integer(integer);
    int size = store_word(view->limbs, (uint64_t)(n < 0 ? -n : n));
    *view->integer = (__mpz_struct){._mp_size = n < 0 ? -size : size, ._mp_d = view->limbs};
    return view->integer;
}

Value finish_integer(Object *object) {
    mpz_srcptr integer = mpq_numref(object->ratio);
    bool negative = mpz_sgn(integer) < 0;
    uint64_t magnitude = word_of(integer, 0);
    if (words_in(integer) > 1 || magnitude > (uint64_t)SMALL_MAX + negative)
        return object_finish(object, OBJECT_INTEGER);
    object_abandon(object);
    return small(negative ? -(int64_t)magnitude : (int64_t)magnitude);
}

static Value finish_fraction(Object *object) {
    if (mpz_cmp_ui(mpq_denref(object->ratio), 1) == 0) return finish_integer(object);
    return object_finish(object, OBJECT_FRACTION);
}

static size_t limbs_of(Value value) {
    enum { LIMBS_OF_REAL = 1152 / GMP_NUMB_BITS };
    return is_small(value) ? LIMBS_IN_WORD : is_real(value) ? LIMBS_OF_REAL : object_limbs(as_object(value));
}

/* Before any call of GMP: makes sure of the room for a result of `limbs` and for `working` more, and pays for
 * the result and for `price` more. */
static inline void prepare(size_t limbs, size_t working, uint64_t price) {
    objects_require(limbs, working);
    work_prepay(price_of(1, RATE_BIG_OPERATION) + price_of(limbs, RATE_NEW_LIMB) + price);
}

/* The most that GMP 6.2 was seen to need, beside the result, to multiply or divide such sizes. */
static size_t working_room(size_t a, size_t b) {
    return MIN(4 * (a + b), 24 * MIN(a, b));
}

/* Hashes and random generators live just past a word, where GMP's generality is most of the cost. */
#ifdef __SIZEOF_INT128__
typedef __int128 Wide;
typedef unsigned __int128 UnsignedWide;
#else
typedef int64_t Wide;
typedef uint64_t UnsignedWide;
#endif

/* Takes integers below 2^126, or with no such type only small ones, so that a sum of two cannot overflow. */
static inline bool as_wide(Value value, Wide *wide) {
    *wide = small_integer(value);
    if (is_small(value)) return true;
    if (sizeof(Wide) == sizeof(Value) || !has_kind(value, OBJECT_INTEGER)) return false;
    mpz_srcptr integer = mpq_numref(as_object(value)->ratio);
    uint64_t high = word_of(integer, 1);
    if (words_in(integer) > 2 || high >> 62) return false;
    *wide = (Wide)((UnsignedWide)high << 32 << 32 | word_of(integer, 0));
    if (mpz_sgn(integer) < 0) *wide = -*wide;
    return true;
}

static inline Value from_wide(Wide wide) {
    enum { LIMBS = 2 * LIMBS_IN_WORD };
    if (wide >= SMALL_MIN && wide <= SMALL_MAX) return small((int64_t)wide);
    work_charge(1, RATE_BIG_OPERATION);
    Object *object = object_begin();
    mpz_ptr integer = mpq_numref(object->ratio);
    mp_limb_t *limbs = integer->_mp_alloc >= LIMBS ? integer->_mp_d : mpz_limbs_write(integer, LIMBS);
    UnsignedWide magnitude = wide < 0 ? -(UnsignedWide)wide : (UnsignedWide)wide;
    store_word(limbs, (uint64_t)magnitude);
    int size = LIMBS_IN_WORD + store_word(limbs + LIMBS_IN_WORD, (uint64_t)(magnitude >> 32 >> 32));
    integer->_mp_size = wide < 0 ? -size : size;
    return object_finish(object, OBJECT_INTEGER);
}

Value number_from_int64(int64_t integer) {
    return from_wide(integer);
}

Value number_from_real(double real) {
    Value word;
    if (real_as_word(real, &word)) return word;
    work_charge(2, RATE_BIG_OPERATION);
    if (fabs(real) < 1) {
        Object *tiny = object_begin();
        tiny->real = real;
        return object_finish(tiny, OBJECT_REAL);
    }
    if (!isfinite(real)) return FAULT_TOO_LARGE;
    Object *object = object_begin();
    mpz_set_d(mpq_numref(object->ratio), real);
    return finish_integer(object);
}

/* The double nearest to a / b, halves to even. GMP's own conversions truncate. */
static double nearest_real(mpz_srcptr a, mpz_srcptr b) {
    double sign = mpz_sgn(a) * mpz_sgn(b);
    long magnitude = (long)mpz_sizeinbase(a, 2) - (long)mpz_sizeinbase(b, 2);
    if (magnitude > DBL_MAX_EXP + 1) return sign * INFINITY;
    size_t limbs = mpz_size(a) + mpz_size(b);
    prepare(0, 4 * limbs, price_of(6, RATE_BIG_OPERATION) + price_of(2 * limbs, RATE_NEW_LIMB));

    /* Divide in units of 2^scale, which leaves two or three bits more than a double keeps. */
    const long least_scale = DBL_MIN_EXP - DBL_MANT_DIG - 2;
    long scale = MAX(magnitude - DBL_MANT_DIG - 2, least_scale);
    mpz_t quotient, remainder;
    mpz_inits(quotient, remainder, NULL);
    mpz_mul_2exp(quotient, a, (mp_bitcnt_t)MAX(-scale, 0));
    mpz_mul_2exp(remainder, b, (mp_bitcnt_t)MAX(scale, 0));
    mpz_tdiv_qr(quotient, remainder, quotient, remainder);
    uint64_t bits = word_of(quotient, 0) | (mpz_sgn(remainder) != 0);
    mpz_clears(quotient, remainder, NULL);

    int extra = bits >> (DBL_MANT_DIG + 2) ? 3 : 2;
    uint64_t kept = bits >> extra, dropped = bits - (kept << extra), half = (uint64_t)1 << (extra - 1);
    kept += dropped > half || (dropped == half && (kept & 1));
    return sign * ldexp((double)kept, (int)scale + extra);
}

double number_to_real(Value value) {
    if (is_small(value)) return (double)small_integer(value);
    if (is_packed_real(value)) return unpack_real(value);
    const Object *object = as_object(value);
    if (object->kind == OBJECT_REAL) return object->real;
    IntegerView one;
    bool whole = object->kind == OBJECT_INTEGER;
    return nearest_real(mpq_numref(object->ratio),
                        whole ? view_integer(small(1), &one) : mpq_denref(object->ratio));
}

typedef void IntegerOperation(mpz_ptr result, mpz_srcptr a, mpz_srcptr b);

static Value on_integers(IntegerOperation *operation, Value a, Value b) {
    IntegerView a_view, b_view;
    mpz_srcptr x = view_integer(a, &a_view), y = view_integer(b, &b_view);
    size_t m = mpz_size(x), n = mpz_size(y);
    if (operation == mpz_add || operation == mpz_sub)
        prepare(MAX(m, n) + 1, 0, 0);
    else if (operation == mpz_mul)
        prepare(m + n, working_room(m, n), price_of_product(m, n));
    else
        prepare(MAX(m, n), n > 1 ? m + working_room(m, n) : 0, price_of_quotient(m, n));
    Object *result = object_begin();
    operation(mpq_numref(result->ratio), x, y);
    return finish_integer(result);
}

typedef struct {
    mpq_t ratio;
    IntegerView numerator, denominator;
    bool owns_limbs;
} FractionView;

static mpq_srcptr view_fraction(Value value, FractionView *view) {
    view->owns_limbs = is_real(value);
    if (has_kind(value, OBJECT_FRACTION)) return as_object(value)->ratio;
    if (view->owns_limbs) {
        mpq_init(view->ratio);
        mpq_set_d(view->ratio, number_to_real(value));
    } else {
        *mpq_numref(view->ratio) = *view_integer(value, &view->numerator);
        *mpq_denref(view->ratio) = *view_integer(small(1), &view->denominator);
    }
    return view->ratio;
}

static void close_view(FractionView *view) {
    if (view->owns_limbs) mpq_clear(view->ratio);
}

static void prepare_for_fractions(size_t limbs, uint64_t price) {
    prepare(limbs, 5 * limbs, price_of(2, RATE_BIG_OPERATION) + price);
}

static void fraction_remainder(mpq_ptr remainder, mpq_srcptr a, mpq_srcptr b) {
    mpz_ptr numerator = mpq_numref(remainder), denominator = mpq_denref(remainder);
    mpz_mul(numerator, mpq_numref(a), mpq_denref(b));
    mpz_mul(denominator, mpq_numref(b), mpq_denref(a));
    mpz_fdiv_r(numerator, numerator, denominator);
    mpz_mul(denominator, mpq_denref(a), mpq_denref(b));
    mpq_canonicalize(remainder);
}

typedef void FractionOperation(mpq_ptr result, mpq_srcptr a, mpq_srcptr b);

/* Most fractions are short. With parts below 2^31, no sum of two products overflows a word. */
typedef struct {
    int64_t above, below;
} ShortFraction;

static bool as_short_fraction(Value value, ShortFraction *fraction) {
    *fraction = (ShortFraction){small_integer(value), 1};
    if (is_small(value)) return fraction->above >= -INT32_MAX && fraction->above <= INT32_MAX;
    if (!has_kind(value, OBJECT_FRACTION)) return false;
    mpz_srcptr above = mpq_numref(as_object(value)->ratio), below = mpq_denref(as_object(value)->ratio);
    if (mpz_size(above) > 1 || mpz_size(below) > 1 ||
        (mpz_getlimbn(above, 0) | mpz_getlimbn(below, 0)) > INT32_MAX)
        return false;
    *fraction =
        (ShortFraction){mpz_sgn(above) * (int64_t)mpz_getlimbn(above, 0), (int64_t)mpz_getlimbn(below, 0)};
    return true;
}

static void set_word(mpz_ptr integer, int64_t word) {
    int size = store_word(mpz_limbs_write(integer, LIMBS_IN_WORD), (uint64_t)llabs(word));
    mpz_limbs_finish(integer, word < 0 ? -size : size);
}

/* A divisor is not 0. */
static Value on_short_fractions(FractionOperation *operation, ShortFraction a, ShortFraction b) {
    int64_t left = a.above * b.below, right = b.above * a.below, below = a.below * b.below;
    int64_t above = operation == mpq_add   ? left + right
                    : operation == mpq_sub ? left - right
                    : operation == mpq_mul ? a.above * b.above
                    : operation == mpq_div
                        ? (right < 0 ? -left : left)
                        : left % right + (left % right && (left < 0) != (right < 0) ? right : 0);
    if (operation == mpq_div) below = llabs(right);
    work_charge(3, RATE_BIG_OPERATION);
    int64_t rest = above % below;
    if (!rest) return number_from_int64(above / below);
    int64_t divisor = below;
    for (rest = llabs(rest); rest; rest %= divisor) SWAP(rest, divisor);
    Object *result = object_begin();
    set_word(mpq_numref(result->ratio), above / divisor);
    set_word(mpq_denref(result->ratio), below / divisor);
    return object_finish(result, OBJECT_FRACTION);
}

static Value on_fractions(FractionOperation *operation, Value a, Value b) {
    ShortFraction x, y;
    if (as_short_fraction(a, &x) && as_short_fraction(b, &y)) return on_short_fractions(operation, x, y);
    size_t m = limbs_of(a), n = limbs_of(b);
    /* GMP reduces the operands' parts against each other. Only a remainder is reduced as a whole. */
    prepare_for_fractions(m + n, 2 * price_of_product(m, n) + (operation == fraction_remainder
                                                                   ? price_of_gcd(m + n, m + n)
                                                                   : price_of_gcd(m, n)));
    Object *result = object_begin();
    FractionView a_view, b_view;
    operation(result->ratio, view_fraction(a, &a_view), view_fraction(b, &b_view));
    close_view(&a_view);
    close_view(&b_view);
    return finish_fraction(result);
}

static Value on_reals(char symbol, Value a, Value b) {
    double x = number_to_real(a), y = number_to_real(b);
    if (isinf(x) || isinf(y)) return FAULT_TOO_LARGE;
    switch (symbol) {
    case '+': return number_from_real(x + y);
    case '-': return number_from_real(x - y);
    case '*': return number_from_real(x * y);
    case '/': return y == 0 ? FAULT_ZERO_DIVISOR : number_from_real(x / y);
    default: break;
    }
    if (y == 0) return FAULT_ZERO_DIVISOR;
    double remainder = work_fmod(x, y);
    return number_from_real(remainder != 0 && (remainder < 0) != (y < 0) ? remainder + y : remainder);
}

Value number_add_in_full(Value a, Value b) {
    Wide x, y;
    if (as_wide(a, &x) && as_wide(b, &y)) return from_wide(x + y);
    if (is_integer(a) && is_integer(b)) return on_integers(mpz_add, a, b);
    return is_real(a) || is_real(b) ? on_reals('+', a, b) : on_fractions(mpq_add, a, b);
}

Value number_subtract_in_full(Value a, Value b) {
    Wide x, y;
    if (as_wide(a, &x) && as_wide(b, &y)) return from_wide(x - y);
    if (is_integer(a) && is_integer(b)) return on_integers(mpz_sub, a, b);
    return is_real(a) || is_real(b) ? on_reals('-', a, b) : on_fractions(mpq_sub, a, b);
}

Value number_multiply(Value a, Value b) {
    Value product;
    if (both_small(a, b) && !product_overflows(a, small_integer(b), &product)) return product;
    Wide x, y;
    if (as_wide(a, &x) && as_wide(b, &y) && !__builtin_mul_overflow(x, y, &x)) return from_wide(x);
    if (is_integer(a) && is_integer(b)) return on_integers(mpz_mul, a, b);
    return is_real(a) || is_real(b) ? on_reals('*', a, b) : on_fractions(mpq_mul, a, b);
}

/* What to add to the truncated quotient of a division that left `remainder`. */
static int64_t correction(int64_t remainder, int64_t divisor, Rounding rounding) {
    if (rounding == ROUND_FLOOR && remainder && (remainder < 0) != (divisor < 0)) return -1;
    if (rounding == ROUND_EUCLID && remainder < 0) return divisor < 0 ? 1 : -1;
    return 0;
}

Value number_quotient(Value a, Value b, Rounding rounding) {
    if (!is_integer(a) || !is_integer(b)) return FAULT_NOT_INTEGER;
    if (b == 0) return FAULT_ZERO_DIVISOR;
    if (both_small(a, b)) return number_from_int64(a / b + correction(a % b, b, rounding));
    Wide x, y;
    if (as_wide(a, &x) && as_wide(b, &y) && x >= 0 && y > 0)
        return from_wide((Wide)((UnsignedWide)x / (UnsignedWide)y));
    if (rounding == ROUND_TRUNCATE) return on_integers(mpz_tdiv_q, a, b);
    return on_integers(rounding == ROUND_EUCLID && number_sign(b) < 0 ? mpz_cdiv_q : mpz_fdiv_q, a, b);
}

Value number_remainder(Value a, Value b, Rounding rounding) {
    bool integers = is_integer(a) && is_integer(b);
    if (!integers && rounding != ROUND_FLOOR) return FAULT_NOT_INTEGER;
    if (b == 0) return FAULT_ZERO_DIVISOR;
    if (both_small(a, b))
        return (Value)((uint64_t)(a % b) - (uint64_t)correction(a % b, b, rounding) * (uint64_t)b);
    if (!integers)
        return is_real(a) || is_real(b) ? on_reals('%', a, b) : on_fractions(fraction_remainder, a, b);
    Wide x, y;
    if (as_wide(a, &x) && as_wide(b, &y) && x >= 0 && y > 0)
        return from_wide((Wide)((UnsignedWide)x % (UnsignedWide)y));
    if (is_small(b) && b > 0 && small_integer(b) <= LONG_MAX &&
        (rounding != ROUND_TRUNCATE || number_sign(a) > 0)) {
        prepare(0, 0, price_of(limbs_of(a), RATE_READ_LIMB));
        return small((int64_t)mpz_fdiv_ui(mpq_numref(as_object(a)->ratio), (unsigned long)small_integer(b)));
    }
    return on_integers(rounding == ROUND_TRUNCATE ? mpz_tdiv_r
                       : rounding == ROUND_FLOOR  ? mpz_fdiv_r
                                                  : mpz_mod,
                       a, b);
}

Value number_divide(Value a, Value b) {
    if (b == 0) return FAULT_ZERO_DIVISOR;
    if (is_real(a) || is_real(b) || (is_exact_as_real(a) && is_exact_as_real(b))) return on_reals('/', a, b);
    if (!is_integer(a) || !is_integer(b)) return on_fractions(mpq_div, a, b);

    IntegerView a_view, b_view;
    mpz_srcptr x = view_integer(a, &a_view), y = view_integer(b, &b_view);
    size_t m = mpz_size(x), n = mpz_size(y);
    prepare(m, m + working_room(m, n), 2 * price_of_quotient(m, n));
    if (!mpz_divisible_p(x, y)) return number_from_real(nearest_real(x, y));
    Object *result = object_begin();
    mpz_divexact(mpq_numref(result->ratio), x, y);
    return finish_integer(result);
}

Value number_divide_exactly(Value a, Value b) {
    if (b == 0) return FAULT_ZERO_DIVISOR;
    if (both_small(a, b) && a % b == 0) return number_from_int64(a / b);
    return on_fractions(mpq_div, a, b);
}

static bool small_power(int64_t base, int64_t exponent, int64_t *power) {
    for (*power = 1;; exponent >>= 1) {
        if ((exponent & 1) && __builtin_mul_overflow(*power, base, power)) return false;
        if (exponent <= 1) return true;
        if (__builtin_mul_overflow(base, base, &base)) return false;
    }
}

Value number_power(Value base, Value exponent) {
    if (!is_integer(base) || !is_integer(exponent)) return FAULT_NOT_INTEGER;
    IntegerView base_view, exponent_view;
    int64_t times = number_saturate(exponent), power;
    if (times == 0 || base == small(1)) return small(1);
    if (base == small(-1)) return mpz_odd_p(view_integer(exponent, &exponent_view)) ? base : small(1);
    if (base == 0) return times < 0 ? FAULT_ZERO_POWER : 0;
    if (times < 0) return 0;
    if (is_small(base) && small_power(small_integer(base), times, &power)) return number_from_int64(power);

    mpz_srcptr x = view_integer(base, &base_view);
    long scale;
    double leading = fabs(mpz_get_d_2exp(&scale, x));
    double limbs = ((double)scale + log2(leading)) * (double)times / GMP_NUMB_BITS;
    /* Only the base's odd part is multiplied. */
    double twos = (double)mpz_scan1(x, 0) * (double)times / GMP_NUMB_BITS;
    size_t odd_limbs = (size_t)fmin(fmax(limbs - twos, 0), INT32_MAX / 4);
    prepare((size_t)fmin(limbs, INT32_MAX) + 1, odd_limbs * 7 / 2,
            price_of(4, RATE_BIG_OPERATION) + price_of_product(odd_limbs, odd_limbs / 2));
    Object *result = object_begin();
    mpz_pow_ui(mpq_numref(result->ratio), x, (unsigned long)times);
    return finish_integer(result);
}

static mpq_srcptr prepare_to_round(Value fraction) {
    mpq_srcptr ratio = as_object(fraction)->ratio;
    prepare_for_fractions(limbs_of(fraction),
                          price_of_quotient(mpz_size(mpq_numref(ratio)), mpz_size(mpq_denref(ratio))));
    return ratio;
}

Value number_floor(Value value) {
    if (is_integer(value)) return value;
    if (is_real(value)) {
        double real = number_to_real(value);
        return small((int64_t)real - (real < 0));
    }
    mpq_srcptr ratio = prepare_to_round(value);
    Object *result = object_begin();
    mpz_fdiv_q(mpq_numref(result->ratio), mpq_numref(ratio), mpq_denref(ratio));
    return finish_integer(result);
}

Value number_round(Value value) {
    if (is_integer(value)) return value;
    if (is_real(value)) return small((int64_t)nearbyint(number_to_real(value)));
    mpq_srcptr ratio = prepare_to_round(value);
    Object *result = object_begin();
    mpz_ptr whole = mpq_numref(result->ratio), rest = mpq_denref(result->ratio);
    mpz_fdiv_qr(whole, rest, mpq_numref(ratio), mpq_denref(ratio));
    mpz_mul_2exp(rest, rest, 1);
    int side = mpz_cmp(rest, mpq_denref(ratio));
    if (side > 0 || (side == 0 && mpz_odd_p(whole))) mpz_add_ui(whole, whole, 1);
    return finish_integer(result);
}

Value number_random(Value bound, Random *random) {
    if (!is_integer(bound)) return FAULT_NOT_INTEGER;
    if (is_small(bound)) {
        int64_t sign = bound < 0 ? -1 : 1;
        return small(sign * (int64_t)random_up_to(random, (uint64_t)(sign * small_integer(bound))));
    }
    mpz_srcptr most = mpq_numref(as_object(bound)->ratio);
    size_t words = words_in(most), size = words * LIMBS_IN_WORD;
    /* It takes two draws on average, at worst. */
    prepare(size, 0, price_of(size, RATE_NEW_LIMB));
    Object *result = object_begin();
    mpz_ptr drawn = mpq_numref(result->ratio);
    do {
        mp_limb_t *limbs = mpz_limbs_write(drawn, (mp_size_t)size);
        for (size_t i = 0; i < words; i++)
            store_word(limbs + i * LIMBS_IN_WORD,
                       i + 1 < words ? random_next(random) : random_up_to(random, word_of(most, i)));
        mpz_limbs_finish(drawn, (mp_size_t)size * mpz_sgn(most));
    } while (mpz_cmpabs(drawn, most) > 0);
    return finish_integer(result);
}

int number_sign_in_full(Value value) {
    if (is_real(value)) return number_to_real(value) < 0 ? -1 : 1;
    return mpq_sgn(as_object(value)->ratio);
}

int number_compare_in_full(Value a, Value b) {
    if (!is_object(a) && !is_object(b)) {
        /* Rounding a large integer cannot carry it past a double, which is below 2^52. */
        double x = number_to_real(a), y = number_to_real(b);
        return (x > y) - (x < y);
    }
    int order;
    if (is_integer(a) && is_integer(b)) {
        IntegerView a_view, b_view;
        mpz_srcptr x = view_integer(a, &a_view), y = view_integer(b, &b_view);
        if (mpz_size(x) == mpz_size(y)) work_prepay(price_of(mpz_size(x), RATE_READ_LIMB));
        order = mpz_cmp(x, y);
    } else if (number_sign(a) != number_sign(b)) {
        order = number_sign(a) - number_sign(b);
    } else {
        prepare_for_fractions(limbs_of(a) + limbs_of(b), price_of_product(limbs_of(a), limbs_of(b)));
        FractionView a_view, b_view;
        order = mpq_cmp(view_fraction(a, &a_view), view_fraction(b, &b_view));
        close_view(&a_view);
        close_view(&b_view);
    }
    return (order > 0) - (order < 0);
}

static int by_value(const void *a, const void *b) {
    return number_compare(*(const Value *)a, *(const Value *)b);
}

void numbers_sort(Values *numbers) {
    /* The comparisons depend on the order that the numbers came in, and the price must not. */
    int64_t fuel = present_meter()->fuel;
    if (numbers->count) qsort(numbers->items, numbers->count, sizeof(Value), by_value);
    present_meter()->fuel = fuel;
    work_charge(numbers->count, RATE_INDEXED_ITEM);
}

const char *fault_message(Value fault) {
    switch (fault) {
    case FAULT_ZERO_DIVISOR: return "division by zero";
    case FAULT_ZERO_POWER: return "zero to a negative power";
    case FAULT_TOO_LARGE: return "a number is too large for a floating-point operation";
    default: return "this operation needs whole numbers";
    }
}
