/* How instructions are written, for the readers and the writers of every form. */
#include "common/numbers/numeral.h"
#include "compiler/fython/fython.h"

const FythonSpelling fython_spellings[] = {
    [FYTHON_PUSH] = {"push", 1, 1, 0},     [FYTHON_POP] = {"pop", 1, -1, 1},
    [FYTHON_PRINT] = {"print", -1, 1, 1},  [FYTHON_READ] = {"read", -1, -1, 1},
    [FYTHON_COPY] = {"copy", -1, 2, 2},    [FYTHON_JMPZ] = {"jmpz", -1, 3, 1},
    [FYTHON_JMPNZ] = {"jmpnz", -1, -3, 1}, [FYTHON_PLACE] = {"place", -1, 4, 1},
    [FYTHON_PICK] = {"pick", -1, -4, 1},   [FYTHON_ADD] = {"add", 1, 2, 0},
    [FYTHON_SUB] = {"sub", 1, -2, 0},      [FYTHON_MUL] = {"mul", 1, 3, 0},
    [FYTHON_DIV] = {"div", 1, -3, 0},      [FYTHON_MOD] = {"mod", 1, 4, 0},
    [FYTHON_POW] = {"pow", 1, -4, 0},      [FYTHON_ABS] = {"abs", 1, 5, 0},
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
