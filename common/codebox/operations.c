/* The commands that only work on the stacks, the input and the output. */
#include "common/codebox/lower.h"

/* A table rather than a test, so that the translator learns the flag's exact value on both sides. */
static void lower_register(Builder *builder) {
    Label empty = label_new_range(builder, 2), full = empty + 1;
    emit_with(builder, OP_GET, HOLDS_VALUE);
    emit_table(builder, empty, 2);
    label_bind(builder, empty);
    emit_with(builder, OP_SET, HELD_VALUE);
    emit_push(builder, small(1));
    Label done = emit_forward(builder, OP_JUMP);
    label_bind(builder, full);
    emit_with(builder, OP_GET, HELD_VALUE);
    emit_push(builder, 0);
    label_bind(builder, done);
    emit_with(builder, OP_SET, HOLDS_VALUE);
}

static void lower_output(Builder *builder, unsigned rules) {
    emit(builder, rules & RULE_ROUND_VALUES ? OP_ROUND : OP_FLOOR);
    if (rules & CLASSIC_OR_GOLF) {
        emit(builder, OP_DUP);
        Label invalid = emit_forward(builder, OP_JUMP_IF_NEGATIVE);
        emit(builder, OP_DUP);
        emit_apply(builder, OP_GREATER, LAST_CODE_POINT);
        Label valid = emit_forward(builder, OP_JUMP_IF_ZERO);
        label_bind(builder, invalid);
        emit_fail(builder, "cannot print a character outside 0 to 0x10FFFF");
        label_bind(builder, valid);
    } else if (!builder->bytes) {
        emit_apply(builder, OP_MOD_FLOOR, COMMAND_RANGE);
    }
    emit_write_character(builder);
}

static void lower_open(Builder *builder, unsigned rules) {
    if (rules & RULE_CLAMP_OPEN) {
        /* The depth counts the count and its copy too. */
        emit(builder, OP_DUP);
        emit(builder, OP_DEPTH);
        emit_apply(builder, OP_SUB, 2);
        emit(builder, OP_GREATER);
        Label fits = emit_forward(builder, OP_JUMP_IF_ZERO);
        emit(builder, OP_DROP);
        emit(builder, OP_DEPTH);
        label_bind(builder, fits);
    }
    if (rules & RULE_GOLF) {
        emit(builder, OP_DUP);
        emit_apply(builder, OP_LESS, 0);
        Label fits = emit_forward(builder, OP_JUMP_IF_ZERO);
        emit_fail(builder, "cannot open a stack of a negative number of values");
        label_bind(builder, fits);
    }
    emit(builder, OP_OPEN_STACK);
}

static void lower_shift(Builder *builder, unsigned rules, Opcode opcode) {
    Label done = label_new(builder);
    if (rules & RULE_GOLF) {
        emit(builder, OP_DEPTH);
        emit_with(builder, OP_JUMP_IF_ZERO, done);
    }
    emit_counted(builder, opcode, 0);
    label_bind(builder, done);
}

/* `,:1%-` is how ><> divides integers. Said as a floor, it needs no fraction. */
static void lower_subtraction(Builder *builder) {
    Module *module = builder->module;
    const Instruction *tail = module->code.count >= 4 ? &VECTOR_LAST(module->code) - 3 : NULL;
    bool floors = tail && tail[0].opcode == OP_DIVIDE_EXACT && tail[1].opcode == OP_DUP &&
                  tail[2].opcode == OP_PUSH && tail[2].value == small(1) && tail[3].opcode == OP_MOD_FLOOR;
    if (floors) module->code.count = module->positions.count -= 3;
    emit(builder, floors ? OP_FLOOR : OP_SUB);
}

bool lower_operation(Builder *builder, unsigned rules, uint32_t command) {
    static const uint8_t single[0x80] = {
        ['+'] = OP_ADD,   ['*'] = OP_MUL,     ['%'] = OP_MOD_FLOOR,   ['='] = OP_EQUAL, [')'] = OP_GREATER,
        ['('] = OP_LESS,  [':'] = OP_DUP,     ['~'] = OP_DROP,        ['$'] = OP_SWAP,  ['r'] = OP_REVERSE,
        ['l'] = OP_DEPTH, ['g'] = OP_BOX_GET, [']'] = OP_CLOSE_STACK,
    };
    switch (command) {
    case 0:
    case ' ': break;
    case 'x': return rules & RULE_GOLF;
    case '0' ... '9':
    case 'a' ... 'f': emit_push(builder, small(digit_of_command(command))); break;
    case ',': emit(builder, rules & RULE_EXACT_FRACTIONS ? OP_DIVIDE_EXACT : OP_DIVIDE); break;
    case '{': lower_shift(builder, rules, OP_PICK_BOTTOM); break;
    case '}': lower_shift(builder, rules, OP_PLACE_BOTTOM); break;
    case '@':
        emit_counted(builder, OP_NEED, 3);
        emit_counted(builder, OP_PLACE, 2);
        break;
    case '-': lower_subtraction(builder); break;
    case '&': lower_register(builder); break;
    case '[': lower_open(builder, rules); break;
    case 'i': emit_read_or(builder, small(-1)); break;
    case 'o': lower_output(builder, rules); break;
    case 'n': emit(builder, rules & RULE_GOLF ? OP_WRITE_DECIMAL : OP_WRITE_NUMBER); break;
    default:
        if (command >= COUNT_OF(single) || single[command] == OP_NOP) return false;
        emit(builder, single[command]);
    }
    return true;
}
