#include "compiler/native/ranges.h"

static bool range_of_product(Interval a, Interval b, Interval *result) {
    *result = (Interval){INT64_MAX, INT64_MIN};
    for (int corner = 0; corner < 4; corner++) {
        Value product;
        if (__builtin_mul_overflow(corner & 1 ? a.most : a.least,
                                   small_integer(corner & 2 ? b.most : b.least), &product))
            return false;
        *result = (Interval){MIN(result->least, product), MAX(result->most, product)};
    }
    return true;
}

static Interval range_of_remainder(Opcode opcode, Interval a, Interval b) {
    if (b.least < 0 || b.most == 0) return ANY_INTERVAL;
    Value most = b.most - small(1);
    return a.least >= 0 ? (Interval){0, MIN(a.most, most)}
                        : (Interval){opcode == OP_MOD_TRUNC ? -most : 0, most};
}

bool range_of_result(Opcode opcode, Interval a, Interval b, Interval *result) {
    bool fits = true;
    *result = ANY_INTERVAL;
    if (opcode == OP_ADD)
        fits = !__builtin_add_overflow(a.least, b.least, &result->least) &&
               !__builtin_add_overflow(a.most, b.most, &result->most);
    if (opcode == OP_SUB)
        fits = !__builtin_sub_overflow(a.least, b.most, &result->least) &&
               !__builtin_sub_overflow(a.most, b.least, &result->most);
    if (opcode == OP_MUL) fits = range_of_product(a, b, result);
    if (kind_of(opcode) == KIND_QUOTIENT && a.least >= 0 && b.least >= 0)
        *result = (Interval){0, small(a.most / MAX(b.least, small(1)))};
    if (kind_of(opcode) == KIND_REMAINDER) *result = range_of_remainder(opcode, a, b);
    if (kind_of(opcode) == KIND_COMPARISON) *result = (Interval){0, small(1)};
    if (!fits) *result = ANY_INTERVAL;
    return fits;
}
