/* The instructions, and what both readers do with a token. */
#include "common/numbers/numeral.h"
#include "compiler/wordy/wordy.h"

const WordySpelling wordy_spellings[] = {
#define INSTRUCTION(constant, name, longer, shorter, ratio, arity, ...) {name, longer, shorter, arity},
#include "compiler/wordy/instructions.def"
#undef INSTRUCTION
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
