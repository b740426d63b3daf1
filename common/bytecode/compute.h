/* Which arithmetic each opcode stands for. */
#pragma once

#include "common/bytecode/opcodes.h"
#include "common/numbers/number.h"

/* The opcode that differs from OP_DIV_TRUNC or OP_MOD_TRUNC only in its rounding. */
static inline Opcode with_rounding(Opcode truncating, Rounding rounding) {
    return (Opcode)(truncating + rounding);
}

/* The result of an opcode of class CLASS_PURE. One that takes a single value ignores `b`. */
Value number_compute(Opcode opcode, Value a, Value b);
