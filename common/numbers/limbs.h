/* A big integer times a small one, as in a factorial, a spigot or a change of base. */
#pragma once

#include <gmp.h>

/* With fewer, mpz_mul is the quicker. */
enum { MANY_LIMBS = 12 };

/* As mpz_mul, for an `a` that is not 0 and a `b` of one limb. The product is neither of them. */
void limbs_multiply(mpz_ptr product, mpz_srcptr a, mpz_srcptr b);
