/* Bounds on small integers, which show where arithmetic needs no check. */
#pragma once

#include "common/bytecode/native.h"
#include "common/bytecode/opcodes.h"

/* `outer` may be of either kind. */
static inline bool is_inside(Interval inner, Interval outer) {
    uint64_t least = (uint64_t)outer.least;
    return (uint64_t)inner.least - least <= (uint64_t)inner.most - least && interval_has(outer, inner.most);
}

/* The range of what an instruction of two operands gives, when that is a small integer. Returns false if a
 * sum, a difference or a product may overflow. */
bool range_of_result(Opcode opcode, Interval a, Interval b, Interval *result);
