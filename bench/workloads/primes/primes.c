/* Counts the primes up to 1,000,000 by trial division. */
#include <stdio.h>

int main(void) {
    long count = 0;
    for (long n = 1000000; n > 1; n--) {
        long d = 2;
        while (d * d <= n && n % d) d++;
        count += d * d > n;
    }
    printf("%ld\n", count);
    return 0;
}
