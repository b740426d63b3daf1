/* Prints the numbers from 20,000,000 down, one to a line. */
#include <stdio.h>

int main(void) {
    for (long n = 20000000; n > 0; n--) printf("%ld\n", n);
    return 0;
}
