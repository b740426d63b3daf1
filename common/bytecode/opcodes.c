#include "common/bytecode/opcodes.h"

const OpcodeInfo opcode_info[OPCODE_COUNT] = {
#define OPCODE(number, constant, name, operands, needs, leaves, class) \
    [number] = {name, operands, needs, leaves, CLASS_##class},
#include "common/bytecode/opcodes.def"
#undef OPCODE
};
