/* The factorial of 60,000, one product at a time, modulo 1,000,003. */
#include <gmp.h>
#include <stdio.h>

int main(void) {
    mpz_t product;
    mpz_init_set_ui(product, 1);
    for (unsigned long n = 60000; n > 0; n--) mpz_mul_ui(product, product, n);
    printf("%lu\n", mpz_fdiv_ui(product, 1000003));
    mpz_clear(product);
    return 0;
}
