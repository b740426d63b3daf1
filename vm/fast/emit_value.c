/* Chooses the action for a node that makes a value. */
#include <float.h>

#include "vm/fast/emitter.h"

/* Beyond 2^53, a quotient in doubles can round up to the next integer. */
#define NOT_EXACT_AS_REAL (~(small(1LL << DBL_MANT_DIG) - 1) | NOT_SMALL)

static Operands first_of(const Node *node) {
    return (Operands){.a = node->a};
}

static Operands both_of(const Node *node) {
    return (Operands){node->a, node->b, 0};
}

static Value constant_of(const Emitter *emitter, Ref ref) {
    return node_of(emitter, ref)->value;
}

/* The bits of a dividend with which the opcode may differ from a division of natural numbers. */
static Value refused_by(unsigned opcode) {
    return opcode == FUSED_FLOOR_OF_DIVIDE ? NOT_EXACT_AS_REAL : NOT_NATURAL;
}

static void emit_division_by_power(Emitter *emitter, const Node *node, Action general, Place result) {
    Value divisor = constant_of(emitter, node->b), refused = refused_by(node->opcode);
    /* Shifting and masking round down, which suits negative numbers too unless the opcode truncates. */
    if (node->opcode != OP_DIV_TRUNC && node->opcode != OP_MOD_TRUNC && node->opcode != FUSED_FLOOR_OF_DIVIDE)
        refused = general == DO_divide ? divisor - 1 : NOT_SMALL;
    if (general == DO_remainder)
        OPERATION(Mask, emitter, DO_mask, first_of(node), result) =
            (Mask){divisor - 2, NOT_SMALL << 1 | (refused < 0), node->opcode};
    else
        OPERATION(Shift, emitter, DO_shift, first_of(node), result) =
            (Shift){refused, __builtin_ctzll((uint64_t)divisor), node->opcode};
}

/* By long division, since not every target has 128 bits. The divisor is above 1. */
static uint64_t divide_power_of_two(int exponent, uint64_t divisor) {
    uint64_t quotient = 0;
    for (uint64_t rest = 1; exponent--; rest -= quotient & 1 ? divisor : 0) {
        rest *= 2;
        quotient = quotient * 2 + (rest >= divisor);
    }
    return quotient;
}

/* For n below 2^62, n / d is the high part of n * ceil(2^(62 + bits) / d). */
static void emit_division_by_constant(Emitter *emitter, const Node *node, Action general, Place result) {
    Value divisor = constant_of(emitter, node->b);
    uint64_t d = (uint64_t)small_integer(divisor);
    int bits = 64 - __builtin_clzll(d);
    OPERATION(Divisor, emitter, general == DO_remainder ? DO_magic_remainder : DO_magic_quotient,
              first_of(node), result) =
        (Divisor){divisor, (int64_t)divide_power_of_two(62 + bits, d) + 1, (uint8_t)(bits - 1), node->opcode,
                  node->opcode == FUSED_FLOOR_OF_DIVIDE ? DBL_MANT_DIG : 62};
}

static void emit_division(Emitter *emitter, const Node *node, Action action, Place result) {
    Value divisor = is_small_constant(emitter->trace, node->b) ? constant_of(emitter, node->b) : 0;
    if (divisor > 0 && (divisor & (divisor - 1)) == 0)
        emit_division_by_power(emitter, node, action, result);
    else if (divisor > 0 && action != DO_divide)
        emit_division_by_constant(emitter, node, action, result);
    else
        OPERATION(Operator, emitter, action, both_of(node), result) =
            (Operator){node->opcode, refused_by(node->opcode)};
}

static void emit_computation(Emitter *emitter, const Node *node, Place result) {
    static const Action on_integers[] = {[OP_ADD] = DO_add, [OP_SUB] = DO_subtract, [OP_MUL] = DO_multiply};
    static const Action on_reals[] = {[OP_ADD] = DO_real_add,
                                      [OP_SUB] = DO_real_subtract,
                                      [OP_MUL] = DO_real_multiply,
                                      [OP_DIVIDE] = DO_real_divide};
    if (computes_reals(node)) {
        operation_write(emitter, on_reals[node->opcode], both_of(node), result, 0);
        return;
    }
    /* Each fused opcode is a quotient. */
    switch (node->opcode < OPCODE_COUNT ? kind_of(node->opcode) : KIND_QUOTIENT) {
    case KIND_RING: operation_write(emitter, on_integers[node->opcode], both_of(node), result, 0); break;
    case KIND_COMPARISON:
        OPERATION(Outcomes, emitter, DO_compare, both_of(node), result) = (Outcomes){mask_of(node->opcode)};
        break;
    case KIND_QUOTIENT: emit_division(emitter, node, DO_quotient, result); break;
    case KIND_REMAINDER: emit_division(emitter, node, DO_remainder, result); break;
    case KIND_RATIO: emit_division(emitter, node, DO_divide, result); break;
    case KIND_UNARY:
        OPERATION(Operator, emitter, DO_whole, first_of(node), result) =
            (Operator){node->opcode, node->opcode == OP_ABS ? NOT_NATURAL : NOT_SMALL};
        break;
    default:
        OPERATION(Operator, emitter, DO_compute, both_of(node), result) = (Operator){.opcode = node->opcode};
    }
}

static void emit_modular(Emitter *emitter, const Node *node, Place result) {
    Modular *modular = &OPERATION(Modular, emitter, DO_multiply_modulo, both_of(node), result);
    modular->opcode = node->opcode;
    operation_refer(emitter, &modular->addend, node->c);
    operation_refer(emitter, &modular->modulus, node->d);
}

const Row *constant_row(const Emitter *emitter, Ref y) {
    if (!is_constant(emitter->trace, y)) return NULL;
    const Row *row = codebox_row(emitter->trace->vm->box, constant_of(emitter, y));
    return row == &codebox_empty_row ? NULL : row;
}

static void emit_box_get(Emitter *emitter, const Node *node, Place result) {
    const Row *row = constant_row(emitter, node->b);
    if (row)
        OPERATION(InRow, emitter, DO_row_get, first_of(node), result) =
            (InRow){row, constant_of(emitter, node->b)};
    else
        operation_write(emitter, DO_box_get, both_of(node), result, 0);
}

static void emit_service(Emitter *emitter, const Node *node, Place result) {
    if (node->opcode == OP_RANDOM && is_small_constant(emitter->trace, node->a) &&
        constant_of(emitter, node->a) > 0) {
        OPERATION(Bound, emitter, DO_random, (Operands){0}, result) =
            (Bound){(uint64_t)small_integer(constant_of(emitter, node->a))};
        return;
    }
    bool reads_character = node->opcode == OP_READ_CHAR || node->opcode == OP_READ_BYTE;
    Request *request =
        &OPERATION(Request, emitter, reads_character ? DO_read_char : DO_serve, first_of(node), result);
    *request = (Request){node->pc, .refused = node->opcode == OP_READ_CHAR ? 0x80 : 0};
    if (node->snapshot) make_exit(emitter, node->snapshot, &request->retry);
}

void emit_value(Emitter *emitter, Ref ref) {
    Node *node = node_of(emitter, ref);
    /* Extras cannot name the accumulator. */
    if (node->kind == NODE_MODULAR && (node->c == emitter->accumulator || node->d == emitter->accumulator) &&
        node_of(emitter, emitter->accumulator)->place.where == IN_ACCUMULATOR)
        places_spill(emitter, emitter->accumulator);
    Place result = places_choose(emitter);
    bool far = node->feedback == SAW_FAR_CELL;
    switch (node->kind) {
    case NODE_COMPUTE: emit_computation(emitter, node, result); break;
    case NODE_LINEAR:
        OPERATION(Linear, emitter, DO_linear, first_of(node), result) =
            (Linear){small_integer(constant_of(emitter, node->b)), constant_of(emitter, node->c)};
        break;
    case NODE_MODULAR: emit_modular(emitter, node, result); break;
    case NODE_DEPTH:
        OPERATION(Depth, emitter, DO_depth, (Operands){0}, result) = (Depth){small(node->bias)};
        break;
    case NODE_LOAD:
        OPERATION(Address, emitter, far ? DO_far_load : DO_load, first_of(node), result) =
            (Address){node->number + HEAP_OFFSET};
        break;
    case NODE_INCREASE:
        OPERATION(Increase, emitter, far ? DO_far_increase : DO_increase, first_of(node), result) =
            (Increase){node->number + HEAP_OFFSET, constant_of(emitter, node->b)};
        break;
    case NODE_BOX_GET: emit_box_get(emitter, node, result); break;
    case NODE_PEEK:
    case NODE_TAKE_BOTTOM:
        OPERATION(Index, emitter, node->kind == NODE_PEEK ? DO_peek : DO_take_bottom, (Operands){0}, result) =
            (Index){node->number};
        break;
    default: emit_service(emitter, node, result);
    }
    node->place = result.where ? result : (Place){.where = IN_ACCUMULATOR};
    emitter->accumulator = ref;
}
