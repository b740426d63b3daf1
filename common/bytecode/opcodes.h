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

typedef enum {
    CLASS_FINAL,   /* Never goes on to the next instruction. */
    CLASS_STACK,   /* Only arranges the stack. */
    CLASS_PURE,    /* Computes a value from its arguments alone: see number_compute. */
    CLASS_SERVICE, /* Input, output or chance, with at most one argument and one result. */
    CLASS_FLOAT,   /* Sets a float register. */
    CLASS_OTHER,
} OpcodeClass;

enum { VARIES = -1 };

typedef struct {
    const char *name, *operands;
    int needs, leaves;
    OpcodeClass class;
} OpcodeInfo;

extern const OpcodeInfo opcode_info[OPCODE_COUNT];

static inline bool has_label(Opcode opcode) {
    return opcode_info[opcode].operands[0] == OPERAND_LABEL;
}

static inline bool uses_codebox(Opcode opcode) {
    return opcode >= OP_BOX_GET && opcode <= OP_BOX_DISPATCH;
}
