/* Sieves the numbers below 1,900,000 twenty times. In ><> the memory is the codebox, by p and g. */
#include <stdio.h>

enum { SIZE = 1900000 };

static long marks[SIZE];

int main(void) {
    long count = 0;
    for (long round = 20; round > 0; round--) {
        for (long i = 2; i < SIZE; i++) {
            if (marks[i] == round) continue;
            count++;
            for (long j = i * i; j < SIZE; j += i) marks[j] = round;
        }
    }
    printf("%ld\n", count);
    return 0;
}
