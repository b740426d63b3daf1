#include "common/numbers/numeral.h"

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/numbers/decimal.h"
#include "common/numbers/number.h"
#include "common/numbers/work.h"

/* What GMP needs to print a number, as a multiple of its size. */
enum { PRINTING_ROOM = 7 };

static void append_big(Buffer *out, mpz_srcptr integer, int base) {
    VECTOR_RESERVE(*out, mpz_sizeinbase(integer, base) + 2);
    objects_require(0, PRINTING_ROOM * mpz_size(integer));
    out->count += strlen(mpz_get_str(out->items + out->count, base, integer));
}

void numeral_append_in_base(Buffer *out, Value integer, int base) {
    IntegerView view;
    append_big(out, view_integer(integer, &view), base);
}

static void append_positional(Buffer *out, const Decimal *decimal) {
    VECTOR_RESERVE(*out, 2 * (size_t)DBL_DECIMAL_DIG);
    if (decimal->point <= 0) VECTOR_PUSH(*out, '0');
    for (int i = MIN(decimal->point, 0); i < MAX(decimal->count, decimal->point); i++) {
        if (i == decimal->point) VECTOR_PUSH(*out, '.');
        VECTOR_PUSH(*out, (char)(i >= 0 && i < decimal->count ? decimal->digits[i] : '0'));
    }
}

static void append_finite(Buffer *out, double real, bool allow_exponent) {
    bool is_everyday = real == 0 || (fabs(real) > 0x1p-64 && fabs(real) < 0x1p53);
    work_charge(1, is_everyday ? RATE_PRINTED_DOUBLE : RATE_PRINTED_EXTREME_DOUBLE);
    if (signbit(real)) VECTOR_PUSH(*out, '-');
    Decimal decimal = real == 0 ? (Decimal){"0", 1, 1} : shortest_decimal(fabs(real));
    int exponent = decimal.point - 1;
    bool scientific = allow_exponent && (exponent < -4 || exponent >= 16);
    if (scientific) decimal.point = 1;
    append_positional(out, &decimal);
    if (scientific) buffer_printf(out, "e%+03d", exponent);
}

void numeral_append_finite(Buffer *out, double real) {
    append_finite(out, real, true);
}

void numeral_append_real(Buffer *out, double real) {
    if (isfinite(real))
        append_finite(out, real, false);
    else
        buffer_printf(out, isnan(real) ? "NaN" : real < 0 ? "-inf" : "inf");
}

void numeral_append(Buffer *out, Value value) {
    if (is_small(value)) {
        VECTOR_RESERVE(*out, SMALL_NUMERAL_ROOM);
        out->count =
            (size_t)(numeral_write_small(out->items + out->count, small_integer(value)) - out->items);
    } else if (is_real(value)) {
        append_finite(out, number_to_real(value), true);
    } else {
        mpq_srcptr ratio = as_object(value)->ratio;
        size_t limbs = object_limbs(as_object(value)), above = mpz_size(mpq_numref(ratio));
        objects_require(0, PRINTING_ROOM * MAX(above, limbs - above));
        work_prepay(price_of(4, RATE_BIG_OPERATION) + price_of_numeral(limbs));
        append_big(out, mpq_numref(ratio), 10);
        if (!has_kind(value, OBJECT_FRACTION)) return;
        VECTOR_PUSH(*out, '/');
        append_big(out, mpq_denref(ratio), 10);
    }
}

static void append_abridged_integer(Buffer *out, mpz_srcptr integer) {
    enum { MOST_BITS = 1 << 16 };
    const size_t kept = 20, start = out->count;
    /* The first digits of a huge number take as long to find as all of them. */
    if (mpz_sizeinbase(integer, 2) > MOST_BITS) {
        buffer_printf(out, "%s...%09lu (about %zu digits)", mpz_sgn(integer) < 0 ? "-" : "",
                      mpz_tdiv_ui(integer, 1000000000), mpz_sizeinbase(integer, 10));
        work_charge(mpz_size(integer), RATE_READ_LIMB);
        return;
    }
    append_big(out, integer, 10);
    work_add(price_of_numeral(mpz_size(integer)));
    if (out->count - start <= 3 * kept) return;
    memset(out->items + start + kept, '.', 3);
    memmove(out->items + start + kept + 3, out->items + out->count - kept, kept);
    out->count = start + 2 * kept + 3;
}

void numeral_append_abridged(Buffer *out, Value value) {
    if (is_small(value) || is_real(value)) {
        numeral_append(out, value);
        return;
    }
    append_abridged_integer(out, mpq_numref(as_object(value)->ratio));
    if (!has_kind(value, OBJECT_FRACTION)) return;
    VECTOR_PUSH(*out, '/');
    append_abridged_integer(out, mpq_denref(as_object(value)->ratio));
}

Value numeral_from_digits(Slice digits, int base, bool negative) {
    if (digits.length <= (base == 2 ? 62U : 15U)) {
        int64_t integer = 0;
        for (size_t i = 0; i < digits.length; i++)
            integer = integer * base + numeral_digit_value(digits.bytes[i]);
        return small(negative ? -integer : integer);
    }
    size_t limbs = digits.length * (base == 2 ? 1 : 4) / GMP_NUMB_BITS + 1;
    objects_require(limbs, 8 * limbs);
    /* Not prepaid, since a read cannot be taken back. */
    work_add(price_of_numeral(limbs));
    Buffer copy = {0};
    buffer_append(&copy, digits);
    Object *object = object_begin();
    mpz_set_str(mpq_numref(object->ratio), buffer_string(&copy), base);
    if (negative) mpz_neg(mpq_numref(object->ratio), mpq_numref(object->ratio));
    VECTOR_FREE(copy);
    return finish_integer(object);
}

size_t numeral_count_digits(Slice text) {
    size_t count = 0;
    while (count < text.length && is_digit(text.bytes[count])) count++;
    return count;
}

static Slice without_sign(Slice text) {
    return slice_from(text, text.length && (*text.bytes == '-' || *text.bytes == '+'));
}

bool numeral_has_digit(Slice text) {
    for (size_t i = 0; i < text.length; i++)
        if (is_digit(text.bytes[i])) return true;
    return false;
}

bool numeral_is_integer(Slice text) {
    Slice digits = without_sign(text);
    return digits.length && numeral_count_digits(digits) == digits.length;
}

bool numeral_parse_integer(Slice text, bool allow_hex, Value *value) {
    Slice digits = without_sign(text);
    bool hex = allow_hex && digits.length > 2 && digits.bytes[0] == '0' && (digits.bytes[1] | 0x20) == 'x';
    if (hex) {
        digits = slice_from(digits, 2);
        for (size_t i = 0; i < digits.length; i++)
            if (!isxdigit((unsigned char)digits.bytes[i])) return false;
    } else if (!numeral_is_integer(text)) {
        return false;
    }
    *value = numeral_from_digits(digits, hex ? 16 : 10, *text.bytes == '-');
    return true;
}

typedef struct {
    Slice whole, fraction, exponent;
} DecimalParts;

static bool split_decimal(Slice text, DecimalParts *parts) {
    text = without_sign(text);
    parts->whole = slice_range(text, 0, numeral_count_digits(text));
    text = slice_from(text, parts->whole.length);
    text = slice_from(text, slice_starts_with(text, "."));
    parts->fraction = slice_range(text, 0, numeral_count_digits(text));
    text = slice_from(text, parts->fraction.length);
    parts->exponent = text.length ? slice_from(text, 1) : slice_of("0");
    return parts->whole.length + parts->fraction.length > 0 &&
           (!text.length || (*text.bytes | 0x20) == 'e') && numeral_is_integer(parts->exponent);
}

bool numeral_is_decimal(Slice text) {
    DecimalParts parts;
    return split_decimal(text, &parts);
}

double numeral_to_real(Slice text) {
    Buffer copy = {0};
    /* strtod wants the point of the host's locale. */
    size_t point = slice_find(text, '.');
    buffer_append(&copy, slice_range(text, 0, point));
    if (point < text.length) {
        char sample[16];
        int length = snprintf(sample, sizeof sample, "%.1f", 0.5);
        buffer_append(&copy, (Slice){sample + 1, (size_t)length - 2});
        buffer_append(&copy, slice_from(text, point + 1));
    }
    double real = strtod(buffer_string(&copy), NULL);
    VECTOR_FREE(copy);
    return real;
}

Value numeral_to_number(Slice text, bool exact) {
    Value number, exponent = 0;
    if (numeral_parse_integer(text, false, &number)) return number;
    if (!exact) return number_from_real(numeral_to_real(text));

    DecimalParts parts;
    split_decimal(text, &parts);
    numeral_parse_integer(parts.exponent, false, &exponent);
    bool negative = *text.bytes == '-';
    Value places = small((int64_t)parts.fraction.length);
    number = number_multiply(numeral_from_digits(parts.whole, 10, negative), number_power(small(10), places));
    number = number_add(number, numeral_from_digits(parts.fraction, 10, negative));
    exponent = number_subtract(exponent, places);
    Value scale =
        number_power(small(10), number_sign(exponent) < 0 ? number_subtract(0, exponent) : exponent);
    return number_sign(exponent) < 0 ? number_divide_exactly(number, scale) : number_multiply(number, scale);
}

bool numeral_parse_seed(const char *text, uint64_t *seed) {
    errno = 0;
    *seed = strtoull(text, NULL, 10);
    return numeral_is_integer(slice_of(text)) && !errno;
}

static void append_start_of_integer(Buffer *out, mpz_srcptr integer, size_t most) {
    enum { GUARD_DIGITS = 40, FEW_DIGITS = 5000 };
    size_t start = out->count + (mpz_sgn(integer) < 0), digits = mpz_sizeinbase(integer, 10);
    bool is_exact = digits / 2 <= most || digits <= FEW_DIGITS;
    if (is_exact) {
        append_big(out, integer, 10);
        digits = out->count - start;
        if (digits <= most) return;
    } else {
        /* GMP's floats keep only the top limbs. Rounding shows only if all the guard digits are nines. */
        mpf_t top;
        mp_exp_t exponent;
        size_t wanted = most + GUARD_DIGITS;
        objects_require(0, 8 * wanted);
        VECTOR_RESERVE(*out, wanted + 2);
        mpf_init2(top, (mp_bitcnt_t)(4 * wanted));
        mpf_set_z(top, integer);
        out->count += strlen(mpf_get_str(out->items + out->count, &exponent, 10, wanted, top));
        mpf_clear(top);
        buffer_repeat(out, '0', most);
        digits = (size_t)exponent;
    }
    out->count = start + most;
    buffer_printf(out, "... (%s%zu digits)", is_exact ? "" : "about ", digits);
}

void numeral_append_start(Buffer *out, Value value, size_t most) {
    IntegerView view;
    if (is_real(value)) {
        numeral_append(out, value);
        return;
    }
    append_start_of_integer(out, view_integer(value, &view), most);
    if (!has_kind(value, OBJECT_FRACTION)) return;
    VECTOR_PUSH(*out, '/');
    append_start_of_integer(out, mpq_denref(as_object(value)->ratio), most);
}
