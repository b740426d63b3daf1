#include "common/bytecode/opcodes.h"

const OpcodeInfo opcode_info[OPCODE_COUNT] = {
#define OPCODE(number, constant, name, operands, needs, leaves, class, kind, version) \
    [number] = {name, operands, needs, leaves, CLASS_##class, KIND_##kind, version},
#include "common/bytecode/opcodes.def"
#undef OPCODE
};
