/* Appends code to a module, with labels in place of addresses until builder_finish. */
#pragma once

#include "common/bytecode/module.h"

typedef uint32_t Label;

typedef struct {
    Module *module;
    Position position; /* Given to each new instruction. */
    uint32_t start;    /* The first instruction that this builder made. */
    Indexes addresses; /* By label. */
    bool bytes;        /* A character is one byte. */
} Builder;

Builder builder_open(Module *module, bool bytes);

/* Every label that an instruction names must be bound by now. */
void builder_finish(Builder *builder);

Label label_new(Builder *builder);

/* Returns the first of `count` consecutive labels. */
Label label_new_range(Builder *builder, size_t count);

/* Binds the label to the next instruction. */
void label_bind(Builder *builder, Label label);

void emit_instruction(Builder *builder, Instruction instruction);
void emit(Builder *builder, Opcode opcode);

/* For an opcode whose one operand is a label, register, site or 32-bit number. */
void emit_with(Builder *builder, Opcode opcode, uint32_t operand);
void emit_counted(Builder *builder, Opcode opcode, int64_t count);
void emit_push(Builder *builder, Value value);
void emit_text(Builder *builder, Opcode opcode, Slice text);
void emit_fail(Builder *builder, const char *format, ...) PRINTF_LIKE(2);

/* Pushes a small integer and applies a binary opcode. */
void emit_apply(Builder *builder, Opcode opcode, int64_t operand);

/* Emits a jump to a new label, which the caller binds. */
Label emit_forward(Builder *builder, Opcode jump);

/* Reads a character, or pushes `at_end`. */
void emit_read_or(Builder *builder, Value at_end);
void emit_write_character(Builder *builder);

/* Emits a jump table to `count` consecutive labels. */
void emit_table(Builder *builder, Label first, uint32_t count);
