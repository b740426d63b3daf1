/* Bounds on small integers, which show where arithmetic needs no check. */
#pragma once

#include "common/bytecode/native.h"
#include "common/bytecode/opcodes.h"

/* Both ends are Values, and are included. */
typedef struct {
    Value least, most;
} Range;

#define ANY_RANGE ((Range){INT64_MIN, INT64_MAX - 1})
#define NARROW_RANGE ((Range){0, small(UINT32_MAX)})

static inline bool range_is_narrow(Range range) {
    return is_narrow(range.least) && is_narrow(range.most);
}

/* The range of what an instruction of two operands gives, when that is a small integer. Returns false if a
 * sum, a difference or a product may overflow. */
bool range_of_result(Opcode opcode, Range a, Range b, Range *result);
