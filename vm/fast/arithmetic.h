/* The handlers that compute. */
#pragma once

#include <math.h>

#include "vm/fast/core.h"

HANDLER(add) {
    Value x = operand(core, a), y = operand(core, b), sum;
    if (any_not_small(x, a, y, b) || UNLIKELY(__builtin_add_overflow(x, y, &sum)))
        sum = slowly(core, OP_ADD, x, y);
    return result(core, to, sum);
}

HANDLER(subtract) {
    Value x = operand(core, a), y = operand(core, b), difference;
    if (any_not_small(x, a, y, b) || UNLIKELY(__builtin_sub_overflow(x, y, &difference)))
        difference = slowly(core, OP_SUB, x, y);
    return result(core, to, difference);
}

HANDLER(multiply) {
    Value x = operand(core, a), y = operand(core, b), product;
    if (any_not_small(x, a, y, b) || UNLIKELY(product_overflows(x, small_integer(y), &product)))
        product = slowly(core, OP_MUL, x, y);
    return result(core, to, product);
}

HANDLER(linear) {
    Value x = operand(core, a), value;
    const Linear *linear = EXTRAS(linear);
    if (UNLIKELY(!is_small(x) || product_overflows(x, linear->factor, &value) ||
                 __builtin_add_overflow(value, linear->addend, &value)))
        value = SLOW_CALL(core, slow_linear(core->vm, core->sp, linear, x));
    return result(core, to, value);
}

/* (x * y + addend) mod modulus, with no object for a product that is too large for a word. */
HANDLER(multiply_modulo) {
    Value x = operand(core, a), y = operand(core, b);
    const Modular *modular = EXTRAS(multiply_modulo);
#ifdef __SIZEOF_INT128__
    Value addend = *locate(core, IN_MEMORY, &modular->addend),
          modulus = *locate(core, IN_MEMORY, &modular->modulus);
    if (LIKELY(!((x | y | addend | modulus) & NOT_NATURAL) && modulus)) {
        unsigned __int128 sum =
            (unsigned __int128)(uint64_t)x * (uint64_t)small_integer(y) + (uint64_t)addend;
        return result(core, to,
                      modulus & (modulus - 1) ? called(core, (Value)(sum % (uint64_t)modulus))
                                              : (Value)sum & (modulus - 1));
    }
#endif
    return result(core, to, SLOW_CALL(core, slow_multiply_modulo(core->vm, core->sp, modular, x, y)));
}

/* Every way of rounding agrees on these. */
HANDLER(quotient) {
    Value x = operand(core, a), y = operand(core, b);
    const Operator *operator= EXTRAS(quotient);
    if (UNLIKELY(((x | y) & operator->refused) || !y))
        return result(core, to, slowly(core, operator->opcode, x, y));
    return result(core, to, natural_quotient(x, y));
}

HANDLER(remainder) {
    Value x = operand(core, a), y = operand(core, b);
    const Operator *operator= EXTRAS(remainder);
    if (UNLIKELY(((x | y) & operator->refused) || !y))
        return result(core, to, slowly(core, operator->opcode, x, y));
    return result(core, to, natural_remainder(x, y));
}

HANDLER(divide) {
    Value x = operand(core, a), y = operand(core, b);
    const Operator *operator= EXTRAS(divide);
    if (UNLIKELY(((x | y) & operator->refused) || !y || natural_remainder(x, y)))
        return result(core, to, slowly(core, operator->opcode, x, y));
    return result(core, to, natural_quotient(x, y));
}

HANDLER(shift) {
    Value x = operand(core, a);
    const Shift *by = EXTRAS(shift);
    return result(core, to,
                  UNLIKELY(x & by->refused) ? slowly(core, by->opcode, x, (Value)1 << by->bits)
                                            : small(x >> by->bits));
}

HANDLER(mask) {
    Value x = operand(core, a);
    const Mask *by = EXTRAS(mask);
    bool refused = ((uint64_t)x << 1 | (uint64_t)x >> 63) & by->refused;
    return result(core, to, UNLIKELY(refused) ? slowly(core, by->opcode, x, by->mask + 2) : x & by->mask);
}

INLINE int64_t scaled(Value x, const Divisor *by) {
    return (int64_t)(high_product((uint64_t)x, (uint64_t)by->reciprocal) >> by->shift);
}

HANDLER(magic_quotient) {
    Value x = operand(core, a);
    const Divisor *by = EXTRAS(magic_quotient);
    if (UNLIKELY(index_of(x, 0) >> by->most_bits))
        return result(core, to, slowly(core, by->opcode, x, by->divisor));
    return result(core, to, small(scaled(x, by)));
}

HANDLER(magic_remainder) {
    Value x = operand(core, a);
    const Divisor *by = EXTRAS(magic_remainder);
    if (UNLIKELY(x & NOT_NATURAL)) return result(core, to, slowly(core, by->opcode, x, by->divisor));
    return result(core, to, x - scaled(x, by) * by->divisor);
}

HANDLER(compare) {
    Value x = operand(core, a), y = operand(core, b);
    uint64_t mask = EXTRAS(compare)->mask;
    if (any_not_small(x, a, y, b))
        return result(core, to, SLOW_CALL(core, small((slow_outcome(x, y) & mask) != 0)));
    return result(core, to, (Value)(mask << 1 >> ((x > y) + (x >= y)) & 2));
}

/* Floor, round and abs, which leave most values as they are. */
HANDLER(whole) {
    Value x = operand(core, a);
    const Operator *operator= EXTRAS(whole);
    return result(core, to, UNLIKELY(x & operator->refused) ? slowly(core, operator->opcode, x, 0) : x);
}

HANDLER(compute) {
    Value x = operand(core, a), y = operand(core, b);
    return result(core, to, slowly(core, EXTRAS(compute)->opcode, x, y));
}

/* Arithmetic that has met doubles. Below 2^53, doubles give the same as integers where those are due. A
 * result with no destination is for the next operation alone, and stays unpacked in the float accumulator. */
INLINE bool real_operand(const Core *core, Value value, Where where, double *real) {
    const Cache *cache = &core->vm->cache;
    if (where == IN_ACCUMULATOR && LIKELY(value == UNPACKED)) {
        *real = core->float_accumulator;
    } else if (is_small(value)) {
        if (UNLIKELY(!is_exact_as_real(value))) return false;
        *real = (double)small_integer(value);
    } else if (LIKELY(value == cache->last_packed)) {
        /* A running sum need not wait for its own packing and unpacking. */
        *real = cache->last_real;
    } else {
        if (UNLIKELY(!is_packed_real(value))) return false;
        *real = unpack_real(value);
    }
    return true;
}

INLINE bool real_operation(Core *core, Where a, Where b, Where to, Opcode opcode) {
    Value x = operand(core, a), y = operand(core, b), value;
    double p, q;
    if (LIKELY(real_operand(core, x, a, &p) && real_operand(core, y, b, &q))) {
        double real = opcode == OP_ADD ? p + q : opcode == OP_SUB ? p - q : opcode == OP_MUL ? p * q : p / q;
        if (to == IN_NOTHING && LIKELY(fabs(real) < 0x1p53)) {
            core->float_accumulator = real;
            return result(core, to, UNPACKED);
        }
        if (to != IN_NOTHING && LIKELY(fabs(real) < 0x1p53)) {
            int64_t whole = (int64_t)real;
            if (UNLIKELY((double)whole == real)) return result(core, to, small(whole));
            if (LIKELY(pack_real(real, &value))) {
                core->vm->cache.last_packed = value;
                core->vm->cache.last_real = real;
                return result(core, to, value);
            }
        }
    }
    return result(
        core, to,
        SLOW_CALL(core, slow_real(core->vm, core->sp, core->ip, opcode, x, y, core->float_accumulator)));
}

#define REAL(action, opcode)                           \
    HANDLER(action) {                                  \
        return real_operation(core, a, b, to, opcode); \
    }
REAL(real_add, OP_ADD)
REAL(real_subtract, OP_SUB)
REAL(real_multiply, OP_MUL)
REAL(real_divide, OP_DIVIDE)

INLINE double float_operand(Core *core, Where where) {
    if (where == IN_ACCUMULATOR) return core->float_accumulator;
    const Word *word = take_words(core, 1);
    return where == IN_IMMEDIATE ? word->real : *word->float_cell;
}

INLINE bool float_result(Core *core, double value) {
    if (!HAS_REFUSED(core)) *take_words(core, 1)->float_cell = core->float_accumulator = value;
    return false;
}

HANDLER(float_move) {
    return float_result(core, float_operand(core, a));
}

HANDLER(float_add) {
    double x = float_operand(core, a);
    return float_result(core, x + float_operand(core, b));
}

HANDLER(float_subtract) {
    double x = float_operand(core, a);
    return float_result(core, x - float_operand(core, b));
}

HANDLER(float_multiply) {
    double x = float_operand(core, a);
    core->fuel -= (int64_t)price_of(1, RATE_FLOAT_PRODUCT);
    return float_result(core, x * float_operand(core, b));
}

HANDLER(float_divide) {
    double x = float_operand(core, a);
    core->fuel -= (int64_t)price_of(1, RATE_FLOAT_PRODUCT);
    return float_result(core, x / float_operand(core, b));
}

HANDLER(float_modulo) {
    double x = float_operand(core, a), y = float_operand(core, b);
    SLOW_CALL(core, x = work_fmod(x, y), 0);
    return float_result(core, x);
}
