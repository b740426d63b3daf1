/* The curves follow GMP 6.2's times, from one limb to a quarter of a million. */
#include "common/numbers/work.h"

#include <math.h>

static uint64_t bit_length(uint64_t number) {
    return 64 - (uint64_t)__builtin_clzll(number | 1);
}

/* For each limb of the longer factor: schoolbook at first, and then close to the square of the logarithm. */
static uint64_t product_steps(uint64_t a, uint64_t b) {
    uint64_t shorter = MIN(a, b), bits = bit_length(shorter);
    return MAX(a, b) * MIN(shorter + 1, bits * bits);
}

/* For a method that halves the number, and multiplies at each level. */
static uint64_t halving_steps(uint64_t limbs) {
    uint64_t bits = bit_length(limbs);
    return limbs * (100 + bits * bits * bits);
}

uint64_t price_of_product(size_t a, size_t b) {
    return price_of(product_steps(a, b), RATE_PRODUCT_STEP);
}

uint64_t price_of_quotient(size_t dividend, size_t divisor) {
    return price_of(product_steps(dividend < divisor ? 0 : dividend - divisor + 1, divisor),
                    RATE_QUOTIENT_STEP);
}

uint64_t price_of_gcd(size_t a, size_t b) {
    return price_of_quotient(MAX(a, b), MIN(a, b)) + price_of(halving_steps(MIN(a, b)), RATE_GCD_STEP);
}

uint64_t price_of_numeral(size_t limbs) {
    return price_of(halving_steps(limbs), RATE_NUMERAL_STEP);
}

static int exponent_of(double real) {
    int biased = (int)(bits_of_real(real) >> 52 & 0x7FF);
    return biased ? biased : -52;
}

double work_fmod(double x, double y) {
    enum { FREE_BITS = 16 };
    work_charge((uint64_t)MAX(exponent_of(x) - exponent_of(y) - FREE_BITS, 0), RATE_MODULO_BIT);
    return fmod(x, y);
}
