#include "common/bytecode/compute.h"
#include "compiler/native/translator.h"

static bool is_constant(Operand operand, int64_t integer) {
    return operand.type == IS_CONSTANT && operand.least == small(integer);
}

static bool refuse(Translator *t) {
    give_up(t);
    return false;
}

static void compare(Translator *t, Opcode opcode, Operand a, Operand b) {
    if (a.type == IS_REAL || b.type == IS_REAL) {
        a = as_real(t, a);
        b = as_real(t, b);
    } else if (b.type == IS_CONSTANT && a.least > b.least) {
        push(t, constant(small(opcode == OP_GREATER)));
        return;
    } else if (a.type == IS_SMALL && b.type == IS_SMALL && a.variable == b.variable) {
        push(t, constant(small(opcode == OP_EQUAL)));
        return;
    }
    push(t, within(define(t, IS_SMALL, "small(%s %s %s)", NAME(a), symbol_of(opcode), NAME(b)),
                   (Interval){0, small(1)}));
}

/* Where the quotient is whole, it goes on as a small integer. */
static bool divide(Translator *t, Operand a, Operand b) {
    bool are_small = a.type != IS_REAL && b.type != IS_REAL,
         by_constant = are_small && b.type == IS_CONSTANT && b.least > 0;
    if (by_constant) {
        open_brace(t, "if (mod_floor(%s, %s) == 0)", NAME(a), NAME(b));
        push(t, define(t, IS_SMALL, "div_floor(%s, %s)", NAME(a), NAME(b)));
        go_to(t, t->address + 1);
        t->state.count--;
        close_brace(t);
    }
    a = as_real(t, a);
    b = as_real(t, b);
    Operand quotient = define(t, IS_REAL, "%s / %s", NAME(a), NAME(b));
    leave_if(t, "!is_in_range(%s)", NAME(quotient));
    if (are_small && !by_constant) {
        open_brace(t, "if (is_whole(%s))", NAME(quotient));
        push(t, define(t, IS_SMALL, "small((int64_t)%s)", NAME(quotient)));
        go_to(t, t->address + 1);
        t->state.count--;
        close_brace(t);
    }
    push(t, quotient);
    return true;
}

static void on_reals(Translator *t, Opcode opcode, Operand a, Operand b) {
    a = as_real(t, a);
    b = as_real(t, b);
    if (opcode == OP_MOD_FLOOR) {
        leave_if(t, "%s < 0 || %s <= 0", NAME(a), NAME(b));
        push(t, define(t, IS_REAL, "real_remainder(%s, %s)", NAME(a), NAME(b)));
        return;
    }
    Operand result = define(t, IS_REAL, "%s %s %s", NAME(a), symbol_of(opcode), NAME(b));
    leave_if(t, "!is_in_range(%s)", NAME(result));
    push(t, result);
}

static void add_or_multiply(Translator *t, Opcode opcode, Operand a, Operand b) {
    enum { FAR = 1 << 20 };
    if (opcode != OP_SUB && a.type == IS_CONSTANT) SWAP(a, b);
    if (is_constant(b, opcode == OP_MUL)) {
        push(t, a);
        return;
    }
    Interval range;
    if (range_of_result(opcode, range_of(a), range_of(b), &range)) {
        push(t, within(define(t, IS_SMALL, opcode == OP_MUL ? "%s %s small_integer(%s)" : "%s %s %s", NAME(a),
                              symbol_of(opcode), NAME(b)),
                       range));
        return;
    }
    Operand result = declare(t, IS_SMALL);
    leave_if(t, "%s_overflows(%s, %s, &%s)", opcode_info[opcode].name, NAME(a), NAME(b), NAME(result));
    result.has_far_base =
        opcode == OP_ADD && b.type == IS_CONSTANT && index_of(b.least, small(FAR)) > 2 * (uint64_t)FAR;
    push(t, result);
}

static bool divide_integers(Translator *t, Opcode opcode, Operand a, Operand b) {
    if (is_constant(b, 0)) return refuse(t);
    if (b.type != IS_CONSTANT || b.least < 0) leave_if(t, "is_bad_division(%s, %s)", NAME(a), NAME(b));
    Interval range;
    range_of_result(opcode, range_of(a), range_of(b), &range);
    /* Every way of rounding agrees on natural numbers. */
    const char *function = a.least < 0 || b.type != IS_CONSTANT || b.least < 0 ? opcode_info[opcode].name
                           : kind_of(opcode) == KIND_QUOTIENT                  ? "div_natural"
                                                                               : "mod_natural";
    push(t, within(define(t, IS_SMALL, "%s(%s, %s)", function, NAME(a), NAME(b)), range));
    return true;
}

/* A difference that is only tested is a comparison, and cannot overflow. */
static bool subtracts_for_branch(Translator *t, const Instruction *instruction, Operand a, Operand b) {
    Opcode next = instruction[1].opcode;
    bool is_tested = instruction->opcode == OP_SUB && kind_of(next) == KIND_TEST;
    if (!is_tested || t->flow->block_at[t->address + 1] != t->flow->block_at[t->address] ||
        a.variable == b.variable)
        return false;
    push(t, define(t, IS_SMALL, next == OP_JUMP_IF_NEGATIVE ? "%s < %s ? small(-1) : 0" : "small(%s != %s)",
                   NAME(a), NAME(b)));
    return true;
}

static bool translate_unary(Translator *t, Opcode opcode, Operand a) {
    if (a.type == IS_REAL && opcode == OP_ABS) {
        a = define(t, IS_REAL, "__builtin_fabs(%s)", NAME(a));
    } else if (a.type == IS_REAL) {
        a = define(t, IS_SMALL, opcode == OP_FLOOR ? "real_floor(%s)" : "small((int64_t)__builtin_rint(%s))",
                   NAME(a));
    } else if (opcode == OP_ABS) {
        leave_if(t, "%s == INT64_MIN", NAME(a));
        a = within(define(t, IS_SMALL, "%s < 0 ? -%s : %s", NAME(a), NAME(a), NAME(a)),
                   (Interval){0, ANY_INTERVAL.most});
    }
    push(t, a);
    return true;
}

bool translate_arithmetic(Translator *t, const Instruction *instruction) {
    Opcode opcode = instruction->opcode;
    hold(t, opcode_info[opcode].needs, 0);
    Operand b = pop(t), a = opcode_info[opcode].needs == 2 ? pop(t) : b;
    Value value;
    if (a.type == IS_CONSTANT && b.type == IS_CONSTANT && number_fold(opcode, a.least, b.least, &value) &&
        is_small(value)) {
        push(t, constant(value));
        return true;
    }
    OpcodeKind kind = kind_of(opcode);
    if (kind == KIND_UNARY) return translate_unary(t, opcode, a);
    if (opcode == OP_DIVIDE) return divide(t, a, b);
    bool has_real = a.type == IS_REAL || b.type == IS_REAL;
    if (kind == KIND_COMPARISON) {
        compare(t, opcode, a, b);
    } else if (has_real && (kind == KIND_RING || opcode == OP_MOD_FLOOR)) {
        on_reals(t, opcode, a, b);
    } else if (kind == KIND_RING) {
        if (!subtracts_for_branch(t, instruction, a, b)) add_or_multiply(t, opcode, a, b);
    } else if (kind == KIND_QUOTIENT || kind == KIND_REMAINDER ||
               (opcode == OP_DIVIDE_EXACT && instruction[1].opcode == OP_FLOOR)) {
        /* A fraction that is rounded down at once need never be made. */
        a = as_small(t, a);
        return divide_integers(t, opcode == OP_DIVIDE_EXACT ? OP_DIV_FLOOR : opcode, a, as_small(t, b));
    } else {
        a = as_small(t, a);
        b = as_small(t, b);
        Operand result = declare(t, IS_SMALL);
        leave_if(t, "!%s(%s, %s, &%s)", opcode == OP_POWER ? "small_power" : "exact_quotient", NAME(a),
                 NAME(b), NAME(result));
        push(t, result);
    }
    return true;
}
