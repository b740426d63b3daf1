#include "compiler/native/ranges.h"

static bool range_of_product(Range a, Range b, Range *result) {
    *result = (Range){INT64_MAX, INT64_MIN};
    for (int corner = 0; corner < 4; corner++) {
        Value product;
        if (__builtin_mul_overflow(corner & 1 ? a.most : a.least,
                                   small_integer(corner & 2 ? b.most : b.least), &product))
            return false;
        *result = (Range){MIN(result->least, product), MAX(result->most, product)};
    }
    return true;
}

static Range range_of_remainder(Opcode opcode, Range a, Range b) {
    if (b.least < 0 || b.most == 0) return ANY_RANGE;
    Value most = b.most - small(1);
    return a.least >= 0 ? (Range){0, MIN(a.most, most)} : (Range){opcode == OP_MOD_TRUNC ? -most : 0, most};
}

bool range_of_result(Opcode opcode, Range a, Range b, Range *result) {
    bool fits = true;
    *result = ANY_RANGE;
    if (opcode == OP_ADD)
        fits = !__builtin_add_overflow(a.least, b.least, &result->least) &&
               !__builtin_add_overflow(a.most, b.most, &result->most);
    if (opcode == OP_SUB)
        fits = !__builtin_sub_overflow(a.least, b.most, &result->least) &&
               !__builtin_sub_overflow(a.most, b.least, &result->most);
    if (opcode == OP_MUL) fits = range_of_product(a, b, result);
    if (kind_of(opcode) == KIND_QUOTIENT && a.least >= 0 && b.least >= 0)
        *result = (Range){0, small(a.most / MAX(b.least, small(1)))};
    if (kind_of(opcode) == KIND_REMAINDER) *result = range_of_remainder(opcode, a, b);
    if (kind_of(opcode) == KIND_COMPARISON) *result = (Range){0, small(1)};
    if (!fits) *result = ANY_RANGE;
    return fits;
}
