/* Reads assembly. */
#include "compiler/fython/assembly.h"
#include "compiler/fython/labels.h"

static void read_line(Source *source, Slice rest, FythonProgram *program, Labels *labels) {
    labels_define(labels, source, &rest, program->count);
    Slice word = fython_take_letters(&rest);
    if (!word.length) fython_check_comment(source, rest);
    /* The specification names NOP as an instruction that jumps do not count. */
    if (!word.length || slice_equals_any_case(word, "nop")) return;
    FythonCommand command = fython_command_named(word);
    if (command == FYTHON_COMMANDS) {
        fython_report_unknown(source, word);
        return;
    }
    FythonInstruction instruction = {command, source_position(source, word.bytes),
                                     small(fython_spellings[command].usual)};
    rest = slice_trim_start(rest);
    if (!fython_has_parameter(command)) fython_check_no_parameter(source, program, command, rest);
    Value parameter;
    bool has_integer = fython_take_parameter(&rest, &parameter);
    if (has_integer && fython_has_parameter(command)) instruction.parameter = parameter;
    Slice target = fython_jumps(command) && !has_integer
                       ? labels_take_use(labels, source, &rest, program->count)
                       : slice_of("");
    fython_check_remainder(source, &instruction, has_integer || target.length, rest);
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
    Labels labels = labels_open(source_program(source));
    for (Slice rest = source_program(source); rest.length;)
        read_line(source, slice_trim_start(slice_take_line(&rest)), program, &labels);
    labels_resolve(&labels, source, program);
}
