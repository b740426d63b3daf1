/* Arithmetic on Values of every kind. A result that cannot be had is a fault (see is_fault).
 * An operation with a double works in doubles, and any other is exact. */
#pragma once

#include "common/object.h"
#include "common/opcodes.h"
#include "common/random.h"

typedef enum { ROUND_TRUNCATE, ROUND_FLOOR, ROUND_EUCLID } Rounding;

extern const char *const rounding_names[ROUND_EUCLID + 1];

/* The opcode that differs from OP_DIV_TRUNC or OP_MOD_TRUNC only in its rounding. */
static inline Opcode with_rounding(Opcode truncating, Rounding rounding) {
    return (Opcode)(truncating + rounding);
}

static inline bool is_integer(Value value) {
    return is_small(value) || has_kind(value, OBJECT_INTEGER);
}

static inline bool is_real(Value value) {
    return is_packed_real(value) || has_kind(value, OBJECT_REAL);
}

/* Room for GMP to read a small integer in place. */
typedef struct {
    mpz_t integer;
    mp_limb_t limb;
} IntegerView;

mpz_srcptr view_integer(Value integer, IntegerView *view);

/* Finishes an object whose numerator holds the result. */
Value finish_integer(Object *object);

Value number_from_int64(int64_t integer);
Value number_from_real(double real);

/* The nearest double, or an infinity. */
double number_to_real(Value value);

/* An integer, clamped to the small ones. */
int64_t number_saturate(Value integer);

Value number_add(Value a, Value b);
Value number_subtract(Value a, Value b);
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

/* -1, 0 or 1. */
int number_compare(Value a, Value b);
int number_sign(Value value);

/* The result of an opcode of class CLASS_PURE. One that takes a single value ignores `b`. */
Value number_compute(Opcode opcode, Value a, Value b);

const char *fault_message(Value fault);
