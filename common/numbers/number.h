/* Arithmetic on Values of every kind. A result that cannot be had is a fault (see is_fault).
 * An operation with a double works in doubles, and any other is exact. */
#pragma once

#include "common/base/random.h"
#include "common/numbers/object.h"

typedef enum { ROUND_TRUNCATE, ROUND_FLOOR, ROUND_EUCLID } Rounding;

static inline bool is_integer(Value value) {
    return is_small(value) || has_kind(value, OBJECT_INTEGER);
}

static inline bool is_real(Value value) {
    return is_packed_real(value) || has_kind(value, OBJECT_REAL);
}

enum { LIMBS_IN_WORD = 64 / GMP_NUMB_BITS };

/* Room for GMP to read a small integer in place. */
typedef struct {
    mpz_t integer;
    mp_limb_t limbs[LIMBS_IN_WORD];
} IntegerView;

mpz_srcptr view_integer(Value integer, IntegerView *view);

/* Finishes an object whose numerator holds the result. */
Value finish_integer(Object *object);

Value number_from_int64(int64_t integer);
Value number_from_real(double real);

/* The nearest double, or an infinity. */
double number_to_real(Value value);

Value number_add_in_full(Value a, Value b);
Value number_subtract_in_full(Value a, Value b);

static inline Value number_add(Value a, Value b) {
    Value sum;
    return both_small(a, b) && !__builtin_add_overflow(a, b, &sum) ? sum : number_add_in_full(a, b);
}

static inline Value number_subtract(Value a, Value b) {
    Value difference;
    return both_small(a, b) && !__builtin_sub_overflow(a, b, &difference) ? difference
                                                                          : number_subtract_in_full(a, b);
}

Value number_multiply(Value a, Value b);
Value number_quotient(Value a, Value b, Rounding rounding);
Value number_remainder(Value a, Value b, Rounding rounding);
Value number_divide(Value a, Value b);
Value number_divide_exactly(Value a, Value b);
Value number_power(Value base, Value exponent);
Value number_floor(Value value);
Value number_round(Value value);

/* A uniform integer between 0 and `bound`, both included. */
Value number_random(Value bound, Random *random);

int number_compare_in_full(Value a, Value b);
int number_sign_in_full(Value value);

/* Both give -1, 0 or 1. */
static inline int number_compare(Value a, Value b) {
    return both_small(a, b) ? (a > b) - (a < b) : number_compare_in_full(a, b);
}

static inline int number_sign(Value value) {
    return is_small(value) ? (value > 0) - (value < 0) : number_sign_in_full(value);
}

typedef VECTOR(Value) Values;

void numbers_sort(Values *numbers);

/* An integer, clamped to the small ones. */
static inline int64_t number_saturate(Value integer) {
    return is_small(integer) ? small_integer(integer) : number_sign(integer) < 0 ? SMALL_MIN : SMALL_MAX;
}

const char *fault_message(Value fault);

/* For hash tables. It counts no work, since how often it is called depends on their seeds. */
static inline bool same_integer(Value a, Value b) {
    return a == b || (is_object(a) && is_object(b) &&
                      mpz_cmp(mpq_numref(as_object(a)->ratio), mpq_numref(as_object(b)->ratio)) == 0);
}
