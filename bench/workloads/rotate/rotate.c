/* What the ><> program computes by rotating a stack of 100 values 100,000,000 times. */
#include <stdio.h>

enum { SIZE = 100 };

int main(void) {
    long ring[SIZE], last = SIZE - 1;
    for (long i = 0; i < SIZE; i++) ring[i] = i;
    for (long n = 0; n < 100000000; n++) last = ring[n % SIZE] = (ring[n % SIZE] + last) % 10007;
    printf("%ld\n", last);
    return 0;
}
