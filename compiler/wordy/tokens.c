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
    if (!out) return;
    VECTOR_LAST(source->annotations.list).category = CATEGORY_VALUE;
    if (token->command == WORDY_NUMBER)
        numeral_append_abridged(out, token->number);
    else
        annotation_set_row(&source->annotations, token->command);
    buffer_append(out, slice_of(wordy_spellings[token->command].name));
}

void wordy_list_symbols(Source *source, const Tokens *tokens) {
    Annotations *annotations = &source->annotations;
    if (annotations->wanted < ANNOTATE_EVERYTHING) return;
    Buffer name = {0};
    WordyCommand user = WORDY_NOP;
    const Annotation *annotation = annotations->list.items;
    for (size_t at = 0; at < tokens->count; at++) {
        const Token *token = &tokens->items[at];
        if (token->command == WORDY_NUMBER && (token->name || wordy_takes_id(user))) {
            name.count = 0;
            if (token->name)
                buffer_append(&name, names_spelling(&tokens->names, token->name - 1));
            else
                numeral_append_abridged(&name, token->number);
            while (comes_before(annotation->start, token->position)) annotation++;
            Symbol symbol = {user == WORDY_LABEL || user == WORDY_GOTO ? SYMBOL_LABEL : SYMBOL_VARIABLE,
                             user == WORDY_LABEL || user == WORDY_ASSIGN, token->position,
                             .end = annotation->end};
            annotations_add_symbol(annotations, symbol, buffer_slice(&name), buffer_slice(&name));
        }
        if (token->command != WORDY_LITERAL) user = token->command;
    }
    VECTOR_FREE(name);
}

void tokens_free(Tokens *tokens) {
    VECTOR_FREE(*tokens);
    names_free(&tokens->names);
}
