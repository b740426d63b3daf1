/* Adds up the lengths of the Collatz sequences that start at 1 to 500,000. */
#include <stdio.h>

int main(void) {
    long total = 0;
    for (long n = 500000; n > 0; n--)
        for (long x = n; x != 1; total++) x = x % 2 ? 3 * x + 1 : x / 2;
    printf("%ld\n", total);
    return 0;
}
