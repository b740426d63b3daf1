/* Reads assembly. */
#include "compiler/fython/assembly.h"
#include "compiler/fython/labels.h"
#include "compiler/literal.h"

/* Takes it from `rest`, and pushes it from its end, so that its first character is printed first. */
static Slice push_string(Source *source, Position position, Slice *rest, FythonProgram *program) {
    Slice string = *rest;
    Indexes characters = {0};
    const char *problem = take_quoted_text(rest, &characters);
    if (!problem && slice_starts_with(slice_trim_start(*rest), "\"")) problem = "push takes one string";
    if (problem) source_error(source, source_position(source, string.bytes), "%s", problem);
    while (characters.count)
        VECTOR_PUSH(*program, (FythonInstruction){FYTHON_PUSH, position, small(VECTOR_POP(characters))});
    VECTOR_FREE(characters);
    return slice_range(string, 0, string.length - rest->length);
}

/* A jump by a number could count a string as one instruction, or as one for each character. */
static void check_jumps(Source *source, const FythonProgram *program) {
    const FythonInstruction *code = program->items;
    uint32_t *extra = memory_allocate(program->count + 1, sizeof *extra); /* Later characters before each. */
    for (size_t at = 1; at < program->count; at++)
        extra[at + 1] = extra[at] + same_position(code[at - 1].position, code[at].position);
    for (uint32_t at = 0; at < program->count; at++) {
        uint64_t to = index_of(code[at].parameter, small(at));
        if (fython_jumps(code[at].command) && to < program->count &&
            extra[MAX(at, to) + 1] != extra[MIN(at, to)])
            source_error(source, code[at].position, "a jump over a string needs a label, and not a count");
    }
    memory_free(extra);
}

static void read_line(Source *source, Slice rest, FythonProgram *program, Labels *labels) {
    labels_define(labels, source, &rest, program->count);
    Slice whole = rest, word = fython_take_letters(&rest);
    if (!word.length) {
        fython_check_comment(source, rest);
        source_comment(source, rest);
        return;
    }
    if (slice_starts_with(rest, "_")) word = fython_take_name(&whole);
    FythonCommand command = fython_command_named(word);
    if (command == FYTHON_COMMANDS) {
        /* The specification names NOP as an instruction that jumps do not count. */
        if (slice_equals_any_case(word, "nop"))
            fython_check_remark(source, program, command, false, rest);
        else
            fython_report_unknown(source, word);
        return;
    }
    FythonInstruction instruction = {command, source_position(source, word.bytes),
                                     small(fython_spellings[command].usual)};
    Slice operand = slice_trim_start(rest);
    bool has_string = command == FYTHON_PUSH && slice_starts_with(operand, "\"");
    bool has_integer =
        fython_has_parameter(command) && fython_take_parameter(&operand, &instruction.parameter);
    Slice target = has_string ? push_string(source, instruction.position, &operand, program) : slice_of("");
    if (fython_jumps(command) && !has_integer)
        target = labels_take_use(labels, source, &operand, program->count);
    bool has_operand = has_integer || target.length;
    fython_check_remark(source, program, command, has_operand, has_operand ? operand : rest);
    source_comment(source, has_operand ? operand : rest);
    Buffer *out = target.length
                      ? annotation_begin(&source->annotations, ANNOTATION_INSTRUCTION, instruction.position,
                                         (Position){instruction.position.line, 0})
                      : NULL;
    if (out)
        buffer_printf(out, "%s %.*s", fython_spellings[command].name, SLICE_ARGUMENTS(slice_abridge(target)));
    if (out) annotation_set_row(&source->annotations, command);
    if (!target.length) fython_annotate(source, &instruction);
    if (!has_string) VECTOR_PUSH(*program, instruction);
}

void fython_read_mnemonics(Source *source, FythonProgram *program) {
    Labels labels = {0};
    for (Slice rest = source_program(source); rest.length;)
        read_line(source, slice_trim_start(slice_take_line(&rest)), program, &labels);
    check_jumps(source, program);
    labels_resolve(&labels, source, program);
}
