/* The shortest decimal digits that name a double. */
#pragma once

#include "common/numbers/numeral.h"

/* The number is 0.DIGITS times ten to the `point`. */
typedef struct {
    char digits[SMALL_NUMERAL_ROOM];
    int count, point;
} Decimal;

/* `real` is positive and finite. Of two as short, it gives the nearer. */
Decimal shortest_decimal(double real);
