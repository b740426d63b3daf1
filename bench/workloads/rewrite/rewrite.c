/* What the ><> program computes by writing + or - into its own path on each of 50,000,000 laps. */
#include <stdio.h>

int main(void) {
    long total = 0;
    for (long n = 50000000; n > 0; n--) total += n % 3 ? 7 : -7;
    printf("%ld\n", total);
    return 0;
}
