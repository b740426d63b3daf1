/* How instructions are written, for the readers and the writers of every form. */
#include "common/numbers/numeral.h"
#include "compiler/fython/fython.h"

const FythonSpelling fython_spellings[] = {
#define INSTRUCTION(constant, name, level, words, parameter, usual, ...) {name, level, words, usual},
#include "compiler/fython/instructions.def"
#undef INSTRUCTION
};

FythonCommand fython_command_named(Slice word) {
    FythonCommand command = 0;
    while (command < FYTHON_COMMANDS && !slice_equals_any_case(word, fython_spellings[command].name))
        command++;
    return command;
}

size_t fython_minus_length(Slice text) {
    if (text.length && *text.bytes == '-') return 1;
    const char *minus_sign = "\xE2\x88\x92", *en_dash = "\xE2\x80\x93";
    return text.length && *text.bytes == *en_dash &&
                   (slice_starts_with(text, minus_sign) || slice_starts_with(text, en_dash))
               ? 3
               : 0;
}

bool fython_annotate(Source *source, const FythonInstruction *instruction) {
    Buffer *out = annotation_begin(&source->annotations, ANNOTATION_INSTRUCTION, instruction->position,
                                   (Position){instruction->position.line, 0});
    if (!out) return false;
    annotation_set_row(&source->annotations, instruction->command);
    buffer_append(out, slice_of(fython_spellings[instruction->command].name));
    if (!fython_has_parameter(instruction->command)) return true;
    VECTOR_PUSH(*out, ' ');
    numeral_append_abridged(out, instruction->parameter);
    return true;
}

void fython_spell(const FythonInstruction *instruction, Deltas *deltas) {
    const FythonSpelling *spelling = &fython_spellings[instruction->command];
    deltas->count = 0;
    VECTOR_PUSH(*deltas, (Delta){.indent = spelling->indent, .words = spelling->words});
    if (!fython_has_parameter(instruction->command) || instruction->parameter == small(spelling->usual))
        return;
    Buffer digits = {0};
    numeral_append(&digits, instruction->parameter);
    VECTOR_EACH(digit, digits) VECTOR_PUSH(*deltas, (Delta){.words = *digit == '-' ? 0 : *digit - '0'});
    VECTOR_FREE(digits);
}
