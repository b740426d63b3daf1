/* The instruction set as C data. The table itself is opcodes.def. */
#pragma once

#include "common/base/base.h"

typedef enum {
#define OPCODE(number, constant, ...) OP_##constant = (number),
#include "common/bytecode/opcodes.def"
#undef OPCODE
    OPCODE_COUNT
} Opcode;

typedef enum {
    OPERAND_LABEL = 'l', /* An instruction's index. Always the first operand. */
    OPERAND_REGISTER = 'r',
    OPERAND_FLOAT_REGISTER = 'f',
    OPERAND_SITE = 's',
    OPERAND_NUMBER = 'k',
    OPERAND_COUNT = 'n',
    OPERAND_INTEGER = 'i',
    OPERAND_REAL = 'd',
    OPERAND_TEXT = 't',
} OperandKind;

/* How the stepper runs it. */
typedef enum {
    CLASS_FINAL,   /* Never goes on to the next instruction. */
    CLASS_STACK,   /* Only arranges the stack. */
    CLASS_PURE,    /* Computes a value from its arguments alone: see number_compute. */
    CLASS_SERVICE, /* Input, output or chance, with at most one argument and one result. */
    CLASS_FLOAT,   /* Sets a float register. */
    CLASS_OTHER,
} OpcodeClass;

/* What the passes and the translators may assume of it. */
typedef enum {
    KIND_STEPPED, /* Nothing. Only the stepper runs it, so this is the kind of every new opcode. */
    KIND_FLOW,
    KIND_TEST, /* Branches on the sign of the top. */
    KIND_FLOAT_TEST,
    KIND_TOP,    /* Reaches no deeper into the stack than its operand says. */
    KIND_BOTTOM, /* Changes all of the stack, or its bottom. */
    KIND_CELL,   /* Reads or writes a register or the heap. */
    KIND_RING,   /* Gives an integer for integers, and cannot fail on them. */
    KIND_QUOTIENT,
    KIND_REMAINDER,
    KIND_RATIO, /* Can give a double or a fraction for integers. */
    KIND_POWER,
    KIND_UNARY,      /* Gives a natural number back, and never fails. */
    KIND_COMPARISON, /* Gives 0 or 1, and never fails. */
    KIND_CHANCE,
    KIND_READ,        /* May wait for input, and gives at most a small integer. */
    KIND_READ_NUMBER, /* The same, but of any size. */
    KIND_WRITE,
    KIND_FLOAT_COPY,
    KIND_FLOAT_RESULT,
    KIND_BOX_CELL,
    KIND_BOX_FLOW,
} OpcodeKind;

enum { VARIES = -1 };

typedef struct {
    const char *name, *operands;
    int needs, leaves;
    OpcodeClass class;
    OpcodeKind kind;
    uint32_t version;
} OpcodeInfo;

extern const OpcodeInfo opcode_info[OPCODE_COUNT];

static inline bool has_label(Opcode opcode) {
    return opcode_info[opcode].operands[0] == OPERAND_LABEL;
}

/* A translator's own opcodes, which come after these, have no kind. */
static inline OpcodeKind kind_of(unsigned opcode) {
    return opcode < OPCODE_COUNT ? opcode_info[opcode].kind : KIND_STEPPED;
}

static inline bool uses_codebox(Opcode opcode) {
    return opcode_info[opcode].kind == KIND_BOX_CELL || opcode_info[opcode].kind == KIND_BOX_FLOW;
}
