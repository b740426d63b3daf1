/* Counts visits to 50,000 cells spread over 2^25 addresses, 20,000,000 in all, and adds up the counts. */
#include <stdio.h>

static long cells[1 << 25];

int main(void) {
    long sum = 0;
    for (long n = 20000000; n > 0; n--) sum += ++cells[n % 50000 * 7919 % 33554393];
    printf("%ld\n", sum);
    return 0;
}
