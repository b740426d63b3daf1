/* Chooses the action for a node that makes a value. */
#include "vm/fast/emitter.h"

/* Beyond 2^53, a quotient in doubles can round up to the next integer. */
#define NOT_EXACT_AS_REAL (~(small(1LL << 53) - 1) | NOT_SMALL)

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

/* For n below 2^62, n / d is the high part of n * ceil(2^(62 + bits) / d). */
static bool emit_constant_division(Emitter *emitter, const Node *node, Action general, Place result) {
    Divisor by = {constant_of(emitter, node->b), refused_by(node->opcode), .opcode = node->opcode};
    if (!is_small_constant(emitter->trace, node->b) || by.divisor <= 0) return false;
    uint64_t d = (uint64_t)small_integer(by.divisor);
    Action action;
    if ((d & (d - 1)) == 0) {
        action = general == DO_remainder ? DO_mask : DO_shift;
        /* Shifting and masking round down, which suits negative numbers too unless the opcode truncates. */
        if (node->opcode != OP_DIV_TRUNC && node->opcode != OP_MOD_TRUNC &&
            node->opcode != FUSED_FLOOR_OF_DIVIDE)
            by.refused = general == DO_divide ? by.divisor - 1 : NOT_SMALL;
        by.factor = (uint64_t)by.divisor - 2;
        by.shift = __builtin_ctzll(d) + 1;
    } else if (general == DO_divide) {
        return false;
    } else {
        action = general == DO_remainder ? DO_magic_remainder : DO_magic_quotient;
        int bits = 64 - __builtin_clzll(d);
        by.factor = (uint64_t)(((unsigned __int128)1 << (62 + bits)) / d) + 1;
        by.shift = bits - 1;
    }
    OPERATION(Divisor, emitter, action, first_of(node), result) = by;
    return true;
}

static void emit_division(Emitter *emitter, const Node *node, Action action, Place result) {
    if (emit_constant_division(emitter, node, action, result)) return;
    OPERATION(Operator, emitter, action, both_of(node), result) =
        (Operator){node->opcode, refused_by(node->opcode)};
}

static void emit_computation(Emitter *emitter, const Node *node, Place result) {
    if (computes_reals(node)) {
        Action action = node->opcode == OP_DIVIDE ? DO_real_divide : DO_real_add + (node->opcode - OP_ADD);
        operation_write(emitter, action, both_of(node), result, 0);
        return;
    }
    switch (node->opcode) {
    case OP_ADD ... OP_MUL:
        operation_write(emitter, DO_add + (node->opcode - OP_ADD), both_of(node), result, 0);
        break;
    case OP_EQUAL ... OP_GREATER:
        OPERATION(Outcomes, emitter, DO_compare, both_of(node), result) = (Outcomes){mask_of(node->opcode)};
        break;
    case FUSED_DIVIDE_MULTIPLE:
    case FUSED_FLOOR_OF_DIVIDE:
    case OP_DIV_TRUNC ... OP_DIV_EUCLID: emit_division(emitter, node, DO_quotient, result); break;
    case OP_MOD_TRUNC ... OP_MOD_EUCLID: emit_division(emitter, node, DO_remainder, result); break;
    case OP_DIVIDE ... OP_DIVIDE_EXACT: emit_division(emitter, node, DO_divide, result); break;
    case OP_ABS ... OP_ROUND:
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
    bool reads_character = node->opcode == OP_READ_CHAR || node->opcode == OP_READ_BYTE;
    OPERATION(Service, emitter, reads_character ? DO_read_char : DO_serve, first_of(node), result) =
        (Service){node->pc, .refused = node->opcode == OP_READ_CHAR ? small(0x80) : 0};
}

void emit_value(Emitter *emitter, Ref ref) {
    Node *node = node_of(emitter, ref);
    /* Extras cannot name the accumulator. */
    if (node->kind == NODE_MODULAR && (node->c == emitter->accumulator || node->d == emitter->accumulator) &&
        node_of(emitter, emitter->accumulator)->place.where == IN_ACCUMULATOR)
        places_rescue(emitter, emitter->accumulator);
    Place result = places_choose(emitter);
    bool far = node->sighting == SAW_FAR_CELL;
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
