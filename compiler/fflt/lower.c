/* The bytecode is nearly FFLT already. What is left is the two languages' different corners. */
#include "common/bytecode/compute.h"
#include "compiler/fflt/fflt.h"

/* An error that the compiler can see coming, and that happens only if it is reached. */
static void fail_here(Job *job, Builder *builder, const char *message) {
    source_foresee(&job->source, builder->position, "%s", message);
    emit_fail(builder, "%s", message);
}

static void lower_jump(Job *job, Builder *builder, const FfltProgram *program, uint32_t label,
                       Opcode opcode) {
    if (program->marks.items[label] != NONE) {
        emit_with(builder, opcode, label);
        return;
    }
    /* Like any failed instruction, it leaves its operand on the stack. */
    bool tests = opcode != OP_CALL && opcode != OP_JUMP;
    if (tests) emit(builder, OP_DUP);
    Label taken = emit_forward(builder, tests ? opcode : OP_JUMP);
    if (tests) emit(builder, OP_DROP);
    Label done = emit_forward(builder, OP_JUMP);
    label_bind(builder, taken);
    Buffer message = {0};
    buffer_printf(&message, "undefined label ");
    Slice tokens = names_spelling(&program->labels, label);
    if (job->language->form == FORM_ASSEMBLY)
        fflt_append_label(&message, (Slice){tokens.bytes, MIN(tokens.length, LONGEST_LABEL_NAME + 1)},
                          LABEL_SPELT);
    else
        fflt_describe(&message, tokens, job->language->form);
    fail_here(job, builder, buffer_string(&message));
    VECTOR_FREE(message);
    label_bind(builder, done);
}

static void lower_slide(Job *job, Builder *builder, int64_t count) {
    bool clamps = fflt_clamps(&job->dialect, job->language->form);
    if (!clamps && count < 0) {
        fail_here(job, builder, "cannot slide a negative number of values");
        return;
    }
    if (!clamps) emit_counted(builder, OP_NEED, count + 1);
    emit_counted(builder, OP_SLIDE, MAX(count, 0));
}

static void lower_read_character(Builder *builder, Value eof) {
    emit_read_or(builder, eof == EOF_IS_ERROR ? small(-1) : eof);
    if (eof != EOF_IS_ERROR) return;
    emit(builder, OP_DUP);
    emit_apply(builder, OP_LESS, 0);
    Label done = emit_forward(builder, OP_JUMP_IF_ZERO);
    emit(builder, OP_DROP);
    emit_text(builder, OP_FAIL, slice_of("cannot read a character: the input has ended (see esoc --eof)"));
    label_bind(builder, done);
}

static void lower_read_number(Builder *builder, Value eof) {
    Label done = label_new(builder);
    if (eof != EOF_IS_ERROR) {
        emit(builder, OP_SKIP_MARK);
        emit(builder, OP_SKIP_SPACE);
        emit(builder, OP_AT_END);
        Label more = emit_forward(builder, OP_JUMP_IF_ZERO);
        emit_push(builder, eof);
        emit_with(builder, OP_JUMP, done);
        label_bind(builder, more);
    }
    emit(builder, OP_READ_WORD);
    label_bind(builder, done);
}

static void lower_instruction(Job *job, Builder *builder, FfltProgram *program,
                              const FfltInstruction *instruction) {
    static const Opcode opcodes[FFLT_INVALID] = {
        [FFLT_CALL] = OP_CALL,
        [FFLT_JUMP] = OP_JUMP,
        [FFLT_JUMP_IF_ZERO] = OP_JUMP_IF_ZERO,
        [FFLT_JUMP_IF_NEGATIVE] = OP_JUMP_IF_NEGATIVE,
        [FFLT_RETURN] = OP_RETURN,
        [FFLT_END] = OP_HALT,
        [FFLT_DUPLICATE] = OP_DUP,
        [FFLT_SWAP] = OP_SWAP,
        [FFLT_DISCARD] = OP_DROP,
        [FFLT_ADD] = OP_ADD,
        [FFLT_SUBTRACT] = OP_SUB,
        [FFLT_MULTIPLY] = OP_MUL,
        [FFLT_DIVIDE] = OP_DIV_TRUNC,
        [FFLT_MODULO] = OP_MOD_TRUNC,
        [FFLT_STORE] = OP_STORE,
        [FFLT_RETRIEVE] = OP_LOAD,
        [FFLT_WRITE_NUMBER] = OP_WRITE_NUMBER,
    };
    FfltCommand command = instruction->command;
    switch (command) {
    case FFLT_PUSH: emit_push(builder, instruction->number); break;
    case FFLT_COPY:
        if (number_sign(instruction->number) < 0)
            fail_here(job, builder, "cannot copy from a negative depth");
        else
            emit_counted(builder, OP_COPY, number_saturate(instruction->number));
        break;
    case FFLT_SLIDE: lower_slide(job, builder, number_saturate(instruction->number)); break;
    case FFLT_MARK:
        if (&program->code.items[program->marks.items[instruction->label]] == instruction)
            label_bind(builder, instruction->label);
        break;
    case FFLT_CALL ... FFLT_JUMP_IF_NEGATIVE:
        lower_jump(job, builder, program, instruction->label, opcodes[command]);
        break;
    case FFLT_DIVIDE:
    case FFLT_MODULO:
        emit(builder,
             with_rounding(opcodes[command],
                           dialect_division(&job->dialect, fflt_usual_division(job->language->form))));
        break;
    case FFLT_READ_CHARACTER:
    case FFLT_READ_NUMBER:
        /* A missing address is an error before any input is waited for. */
        emit_counted(builder, OP_NEED, 1);
        (command == FFLT_READ_NUMBER ? lower_read_number : lower_read_character)(builder,
                                                                                 dialect_eof(&job->dialect));
        emit(builder, OP_STORE);
        break;
    case FFLT_WRITE_CHARACTER: emit_write_character(builder); break;
    case FFLT_INVALID: emit_text(builder, OP_FAIL, buffer_slice(&program->problem)); break;
    default: emit(builder, opcodes[command]);
    }
}

static void emit_place(Builder *builder, Position position) {
    builder->position = position;
    emit(builder, OP_NOP);
}

static void lower_program(Job *job, Builder *builder, FfltProgram *program) {
    size_t next = 0;
    for (uint32_t at = 0; at <= program->code.count && !job->source.errors; at++) {
        /* A macro's code has the position of its call. vm/follow.h tells how these are known from it. */
        for (; next < program->places.count && program->places.items[next].before == at; next++) {
            const MacroPlace *place = &program->places.items[next];
            emit_place(builder, place->called);
            emit_place(builder, place->written);
            emit_place(builder, place->called);
        }
        if (at == program->code.count) break;
        builder->position = program->code.items[at].position;
        lower_instruction(job, builder, program, &program->code.items[at]);
    }
    /* These never run. They keep a breakpoint in an uncalled macro from moving to the code after it. */
    builder->position = (Position){0};
    if (program->macro_ends.count) emit(builder, OP_HALT);
    VECTOR_EACH(end, program->macro_ends) emit_place(builder, *end);
}

static void note_subroutines(Job *job, const FfltProgram *program) {
    bool *is_called = memory_allocate(program->marks.count, sizeof(bool));
    VECTOR_EACH(call, program->code)
        if (call->command == FFLT_CALL) is_called[call->label] = true;
    Buffer name = {0};
    for (uint32_t at = 0; at < program->code.count; at++, name.count = 0) {
        const FfltInstruction *mark = &program->code.items[at];
        if (mark->command != FFLT_MARK || !is_called[mark->label] || program->marks.items[mark->label] != at)
            continue;
        fflt_append_label(&name, names_spelling(&program->labels, mark->label), fflt_label_style(job));
        notes_add(&job->source.notes, NOTE_SUBROUTINE, mark->position, slice_abridge(buffer_slice(&name)));
    }
    VECTOR_FREE(name);
    memory_free(is_called);
}

static bool compile_fflt(Job *job, Module *module) {
    FfltProgram program = {0};
    fflt_parse(job, &program);
    Builder builder = dialect_builder(&job->dialect, module);
    /* The program's labels keep their numbers. */
    label_new_range(&builder, program.marks.count);
    lower_program(job, &builder, &program);
    builder_finish(&builder);
    note_subroutines(job, &program);
    for (uint32_t i = 0; i < program.variables.count; i++) {
        program.variables.items[i].name = module_add_text(module, names_spelling(&program.variable_names, i));
        VECTOR_PUSH(module->cells, program.variables.items[i]);
    }
    bool any = program.code.count > (program.problem.count > 0);
    fflt_free(&program);
    return any;
}

const Family fflt_family = {
    compile_fflt,
    fflt_convert,
    .options = 1 << DIALECT_DIVISION | 1 << DIALECT_EOF | 1 << DIALECT_SLIDE | 1 << DIALECT_BYTES,
};
