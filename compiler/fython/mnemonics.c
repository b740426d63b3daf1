/* Reads assembly. */
#include "compiler/fython/assembly.h"
#include "compiler/fython/labels.h"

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
    bool has_integer =
        fython_has_parameter(command) && fython_take_parameter(&operand, &instruction.parameter);
    Slice target = fython_jumps(command) && !has_integer
                       ? labels_take_use(labels, source, &operand, program->count)
                       : slice_of("");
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
    VECTOR_PUSH(*program, instruction);
}

void fython_read_mnemonics(Source *source, FythonProgram *program) {
    Labels labels = {0};
    for (Slice rest = source_program(source); rest.length;)
        read_line(source, slice_trim_start(slice_take_line(&rest)), program, &labels);
    labels_resolve(&labels, source, program);
}
