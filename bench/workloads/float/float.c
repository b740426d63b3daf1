/* Adds up 1 / (k * k) from k = 50,000,000 down, in doubles. */
#include <stdio.h>

int main(void) {
    double sum = 0;
    for (long k = 50000000; k > 0; k--) sum += 1 / ((double)k * (double)k);
    printf("%.17g\n", sum);
    return 0;
}
