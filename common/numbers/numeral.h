/* Numbers to and from text. */
#pragma once

#include "common/base/text.h"
#include "common/numbers/digits.h"

/* An integer in full, a fraction as -1/3, and a double as 0.1 or 1e-05. */
void numeral_append(Buffer *out, Value value);
void numeral_append_in_base(Buffer *out, Value integer, int base);

/* As numeral_append, but with the middle of a long number left out, for messages and listings. */
void numeral_append_abridged(Buffer *out, Value value);

/* The shortest digits that read back exactly, with no exponent: 1, 0.0000001, -0, inf, NaN. */
void numeral_append_real(Buffer *out, double real);

/* Likewise, but with an exponent below 0.0001 and from 10^16 on: 1e-05, 2.5e+20. */
void numeral_append_finite(Buffer *out, double real);

/* 0 to 9, then the letters in either case from 10 up. */
static inline int numeral_digit_value(char digit) {
    return is_digit(digit) ? digit - '0' : (digit | 0x20) - 'a' + 10;
}

/* The value of `digits`, all of which are valid in `base`. No digits make 0. */
Value numeral_from_digits(Slice digits, int base, bool negative);

/* The length of the run of decimal digits that starts `text`. */
size_t numeral_count_digits(Slice text);
bool numeral_has_digit(Slice text);

/* Whether all of `text` is an optional sign and decimal digits. */
bool numeral_is_integer(Slice text);

/* Reads such a text, or with `allow_hex` also 0x and hex digits after the sign. */
bool numeral_parse_integer(Slice text, bool allow_hex, Value *value);

/* Whether all of `text` is a number such as 5, -5., +.5 or 1e-7. */
bool numeral_is_decimal(Slice text);

/* The nearest double to such a text. It may also be a signed inf, infinity or nan. */
double numeral_to_real(Slice text);

/* Such a text as a Value, or a fault: exact if `exact` or if it is all digits, and otherwise a double. */
Value numeral_to_number(Slice text, bool exact);

/* Any integer that fits 64 bits, with or without a sign. */
bool numeral_parse_seed(const char *text, uint64_t *seed);

/* If an integer, or a part of a fraction, has over `most` digits, only those: "31415... (1000000 digits)".
 * The time does not depend on the rest. */
void numeral_append_start(Buffer *out, Value value, size_t most);
