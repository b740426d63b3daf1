/* Which arithmetic each opcode stands for. */
#pragma once

#include "common/bytecode/opcodes.h"
#include "common/numbers/number.h"

/* The opcode that differs from OP_DIV_TRUNC or OP_MOD_TRUNC only in its rounding. */
static inline Opcode with_rounding(Opcode truncating, Rounding rounding) {
    static const Opcode quotients[] = {
        [ROUND_TRUNCATE] = OP_DIV_TRUNC, [ROUND_FLOOR] = OP_DIV_FLOOR, [ROUND_EUCLID] = OP_DIV_EUCLID};
    static const Opcode remainders[] = {
        [ROUND_TRUNCATE] = OP_MOD_TRUNC, [ROUND_FLOOR] = OP_MOD_FLOOR, [ROUND_EUCLID] = OP_MOD_EUCLID};
    return (truncating == OP_DIV_TRUNC ? quotients : remainders)[rounding];
}

/* The result of an opcode of class CLASS_PURE. One that takes a single value ignores `b`. */
Value number_compute(Opcode opcode, Value a, Value b);

/* The same ahead of time, for every pass and translator. It refuses what could be slow, what would need the
 * collector, and a fault, which must wait for its turn. */
bool number_fold(Opcode opcode, Value a, Value b, Value *result);

/* Whether a jump of KIND_TEST is taken, for a value of this sign. */
static inline bool is_taken(Opcode test, int sign) {
    return test == OP_JUMP_IF_NEGATIVE ? sign < 0 : (sign == 0) == (test == OP_JUMP_IF_ZERO);
}
