#include "common/numbers/limbs.h"

#ifdef __x86_64__
#include <immintrin.h>

/* Debian builds GMP for the oldest x86-64, with a loop that passes its carry through two additions a limb.
 * Four products and then one chain of carries are 1.4 times as fast. */
static mp_limb_t multiply_by_limb(mp_limb_t *product, const mp_limb_t *limbs, mp_size_t size,
                                  mp_limb_t factor) {
    enum { AT_ONCE = 4 };
    mp_limb_t high = 0;
    mp_size_t done = size % AT_ONCE;
    if (done) high = mpn_mul_1(product, limbs, done, factor);
    for (; done < size; done += AT_ONCE) {
        unsigned __int128 parts[AT_ONCE];
#pragma GCC unroll 4
        for (int i = 0; i < AT_ONCE; i++) parts[i] = (unsigned __int128)limbs[done + i] * factor;
        unsigned char carry = 0;
#pragma GCC unroll 4
        for (int i = 0; i < AT_ONCE; i++) {
            unsigned long long sum;
            carry = _addcarry_u64(carry, (mp_limb_t)parts[i], high, &sum);
            product[done + i] = sum;
            high = (mp_limb_t)(parts[i] >> 64);
        }
        high += carry;
    }
    return high;
}
#else
#define multiply_by_limb mpn_mul_1
#endif

void limbs_multiply(mpz_ptr product, mpz_srcptr a, mpz_srcptr b) {
    mp_size_t size = (mp_size_t)mpz_size(a);
    mp_limb_t *limbs = product->_mp_alloc > size ? product->_mp_d : mpz_limbs_write(product, size + 1);
    limbs[size] = multiply_by_limb(limbs, a->_mp_d, size, b->_mp_d[0]);
    size += limbs[size] != 0;
    product->_mp_size = (int)(mpz_sgn(a) == mpz_sgn(b) ? size : -size);
}
