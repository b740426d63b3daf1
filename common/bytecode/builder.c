#include "common/bytecode/builder.h"

Builder builder_open(Module *module, bool bytes) {
    return (Builder){.module = module, .start = module_size(module), .bytes = bytes};
}

void builder_finish(Builder *builder) {
    for (uint32_t at = builder->start; at < module_size(builder->module); at++) {
        Instruction *instruction = &builder->module->code.items[at];
        if (!has_label(instruction->opcode)) continue;
        instruction->a = builder->addresses.items[instruction->a];
        if (instruction->a == NONE) __builtin_trap();
    }
    VECTOR_FREE(builder->addresses);
}

Label label_new(Builder *builder) {
    return label_new_range(builder, 1);
}

Label label_new_range(Builder *builder, size_t count) {
    Label first = (Label)builder->addresses.count;
    while (count--) VECTOR_PUSH(builder->addresses, NONE);
    return first;
}

void label_bind(Builder *builder, Label label) {
    builder->addresses.items[label] = module_size(builder->module);
}

void emit_instruction(Builder *builder, Instruction instruction) {
    module_append(builder->module, instruction, builder->position);
}

void emit(Builder *builder, Opcode opcode) {
    emit_instruction(builder, (Instruction){.opcode = opcode});
}

void emit_with(Builder *builder, Opcode opcode, uint32_t operand) {
    emit_instruction(builder, (Instruction){.opcode = opcode, .a = operand});
}

void emit_counted(Builder *builder, Opcode opcode, int64_t count) {
    emit_instruction(builder, (Instruction){.opcode = opcode, .count = (uint64_t)MIN(count, SMALL_MAX)});
}

void emit_push(Builder *builder, Value value) {
    emit_instruction(builder, (Instruction){.opcode = OP_PUSH, .value = value});
}

void emit_text(Builder *builder, Opcode opcode, Slice text) {
    emit_instruction(builder,
                     (Instruction){.opcode = opcode, .text = module_add_text(builder->module, text)});
}

void emit_fail(Builder *builder, const char *format, ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    emit_text(builder, OP_FAIL, buffer_slice(&message));
    VECTOR_FREE(message);
}

void emit_apply(Builder *builder, Opcode opcode, int64_t operand) {
    emit_push(builder, small(operand));
    emit(builder, opcode);
}

Label emit_forward(Builder *builder, Opcode jump) {
    Label label = label_new(builder);
    emit_with(builder, jump, label);
    return label;
}

void emit_read_or(Builder *builder, Value at_end) {
    emit(builder, builder->bytes ? OP_READ_BYTE : OP_READ_CHAR);
    if (at_end == small(-1)) return;
    emit(builder, OP_DUP);
    emit_apply(builder, OP_LESS, 0);
    Label done = emit_forward(builder, OP_JUMP_IF_ZERO);
    emit(builder, OP_DROP);
    emit_push(builder, at_end);
    label_bind(builder, done);
}

void emit_write_character(Builder *builder) {
    emit(builder, builder->bytes ? OP_WRITE_BYTE : OP_WRITE_CHAR);
}

void emit_table(Builder *builder, Label first, uint32_t count) {
    emit_with(builder, OP_JUMP_TABLE, count);
    for (uint32_t i = 0; i < count; i++) emit_with(builder, OP_CASE, first + i);
}
