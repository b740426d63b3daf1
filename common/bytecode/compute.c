#include "common/bytecode/compute.h"

Value number_compute(Opcode opcode, Value a, Value b) {
    switch (opcode) {
    case OP_ADD: return number_add(a, b);
    case OP_SUB: return number_subtract(a, b);
    case OP_MUL: return number_multiply(a, b);
    case OP_DIV_TRUNC: return number_quotient(a, b, ROUND_TRUNCATE);
    case OP_DIV_FLOOR: return number_quotient(a, b, ROUND_FLOOR);
    case OP_DIV_EUCLID: return number_quotient(a, b, ROUND_EUCLID);
    case OP_MOD_TRUNC: return number_remainder(a, b, ROUND_TRUNCATE);
    case OP_MOD_FLOOR: return number_remainder(a, b, ROUND_FLOOR);
    case OP_MOD_EUCLID: return number_remainder(a, b, ROUND_EUCLID);
    case OP_DIVIDE: return number_divide(a, b);
    case OP_DIVIDE_EXACT: return number_divide_exactly(a, b);
    case OP_POWER: return number_power(a, b);
    case OP_ABS: return number_sign(a) < 0 ? number_subtract(0, a) : a;
    case OP_FLOOR: return number_floor(a);
    case OP_ROUND: return number_round(a);
    case OP_EQUAL: return small(number_compare(a, b) == 0);
    case OP_LESS: return small(number_compare(a, b) < 0);
    case OP_GREATER: return small(number_compare(a, b) > 0);
    default: __builtin_trap();
    }
}

bool number_fold(Opcode opcode, Value a, Value b, Value *result) {
    enum { LARGEST_EXPONENT = 64 };
    if (opcode_info[opcode].class != CLASS_PURE || kind_of(opcode) == KIND_STEPPED || is_object(a) ||
        is_object(b) || (opcode == OP_POWER && b > small(LARGEST_EXPONENT)))
        return false;
    *result = number_compute(opcode, a, b);
    return !is_object(*result);
}
