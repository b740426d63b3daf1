/* Input, output, chance and the float registers. */
#include <inttypes.h>

#include "compiler/native/translator.h"

static void translate_float(Translator *t, const Instruction *instruction) {
    uint32_t to = instruction->a, a = instruction->b, b = instruction->c;
    if (instruction->opcode == OP_FLOAT_SET)
        say(t, "floats[%u] = real_of_bits(0x%016" PRIx64 ");", to, bits_of_real(instruction->real));
    else if (instruction->opcode == OP_FLOAT_MOVE)
        say(t, "floats[%u] = floats[%u];", to, a);
    else if (instruction->opcode == OP_FLOAT_MOD)
        say(t, "floats[%u] = __builtin_fmod(floats[%u], floats[%u]);", to, a, b);
    else
        say(t, "floats[%u] = floats[%u] %s floats[%u];", to, a, symbol_of(instruction->opcode), b);
}

bool translate_service(Translator *t, const Instruction *instruction) {
    Opcode opcode = instruction->opcode;
    const OpcodeInfo *info = &opcode_info[opcode];
    Operand argument = info->needs ? as_word(t, pop(t)) : constant(0);
    if (info->class == CLASS_FLOAT)
        translate_float(t, instruction);
    else if (opcode == OP_WRITE_CHAR || opcode == OP_WRITE_BYTE)
        say(t, "write_character(%u, %s, small(%d));", t->address, NAME(argument),
            opcode == OP_WRITE_CHAR ? 0x7F : 0xFF);
    else if ((opcode == OP_WRITE_NUMBER || opcode == OP_WRITE_DECIMAL) && argument.type != IS_WORD)
        say(t, "write_small(%u, %s);", t->address, NAME(argument));
    else if (opcode == OP_RANDOM && argument.type == IS_CONSTANT && argument.least >= 0)
        push(t, define(t, IS_SMALL, "draw(%lld)", (long long)small_integer(argument.least)));
    else if (opcode == OP_READ_CHAR || opcode == OP_READ_BYTE)
        push(t, define(t, IS_SMALL, "m.read(%u, %d)", t->address, opcode == OP_READ_CHAR ? 0x80 : 0));
    else if (info->leaves)
        push(t, define(t, IS_WORD, "m.serve(%u, %s)", t->address, NAME(argument)));
    else
        say(t, "m.serve(%u, %s);", t->address, NAME(argument));
    checkpoint_at(t, t->address + 1);
    if (info->leaves && t->state.values[t->state.count - 1].type == IS_WORD)
        push(t, checked_small(t, pop(t)));
    return true;
}
