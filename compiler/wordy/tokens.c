/* The instructions, and what both readers do with a token. */
#include "common/numbers/numeral.h"
#include "compiler/wordy/wordy.h"

const WordySpelling wordy_spellings[] = {
    [WORDY_ASSIGN] = {"ASSIGN", 13, 7, 2},    [WORDY_VALUE] = {"VALUE", 2, 3, 1},
    [WORDY_LITERAL] = {"LITERAL", 0, 1, 1},   [WORDY_LABEL] = {"LABEL", 2, 1, 1},
    [WORDY_GOTO] = {"GOTO", 1, 1, 1},         [WORDY_ADD] = {"ADD", 1, 2, 2},
    [WORDY_SUBTRACT] = {"SUBTRACT", 5, 9, 2}, [WORDY_MULTIPLY] = {"MULTIPLY", 3, 4, 2},
    [WORDY_DIVIDE] = {"DIVIDE", 4, 1, 2},     [WORDY_MODULO] = {"MODULO", 1, 4, 2},
    [WORDY_ABS] = {"ABS", 2, 9, 1},           [WORDY_EQUAL] = {"EQUAL?", 1, 5, 2},
    [WORDY_LESS] = {"LESS?", 7, 3, 2},        [WORDY_GREATER] = {"GREATER?", 9, 5, 2},
    [WORDY_OR] = {"OR", 11, 17, 2},           [WORDY_AND] = {"AND", 13, 3, 2},
    [WORDY_NOT] = {"NOT", 5, 13, 1},          [WORDY_INNUM] = {"INNUM", 4, 7, 0},
    [WORDY_INCHAR] = {"INCHAR", 5, 2, 0},     [WORDY_OUTNUM] = {"OUTNUM", 15, 14, 1},
    [WORDY_OUTCHAR] = {"OUTCHAR", 3, 7, 1},   [WORDY_RAND] = {"RAND", 1, 0, 1},
    [WORDY_EXIT] = {"EXIT", 5, 3, 0},         [WORDY_NOP] = {"NOP", 3, 1, 0},
    [WORDY_NUMBER] = {"", 0, 0, 0},
};

void wordy_annotate(Source *source, const Token *token, Position end) {
    Buffer *out = annotation_begin(&source->annotations, ANNOTATION_INSTRUCTION, token->position, end);
    if (out && token->command == WORDY_NUMBER) numeral_append_abridged(out, token->number);
    if (out) buffer_append(out, slice_of(wordy_spellings[token->command].name));
}

void tokens_free(Tokens *tokens) {
    VECTOR_FREE(*tokens);
    names_free(&tokens->names);
}
