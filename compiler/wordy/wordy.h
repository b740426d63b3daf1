/* Wordy. Prose and pseudo-code are both read as a list of tokens, in prefix order. */
#pragma once

#include "compiler/language.h"
#include "compiler/names.h"

enum { FORM_EITHER, FORM_PROSE, FORM_PSEUDO };

extern const Family wordy_family;
extern const Reference wordy_reference, wordy_pseudo_syntax;

typedef enum {
#define INSTRUCTION(constant, ...) WORDY_##constant,
#include "compiler/wordy/instructions.def"
#undef INSTRUCTION
    WORDY_NUMBER, /* Not an instruction, but an expression like them, with no arguments. */
} WordyCommand;

typedef struct {
    const char *name;
    int above, below; /* The ratio of words longer than the average to those shorter. */
    int arity;
} WordySpelling;

extern const WordySpelling wordy_spellings[WORDY_NUMBER + 1];

typedef struct {
    WordyCommand command;
    Position position;
    uint32_t name; /* For a number that is written as a name: 1 plus its index. */
    Value number;
} Token;

typedef struct {
    Token *items;
    size_t count, capacity;
    Names names;
} Tokens;

void tokens_free(Tokens *tokens);

static inline bool awaits_number(const Tokens *tokens) {
    return tokens->count && VECTOR_LAST(*tokens).command == WORDY_LITERAL;
}

/* The average of `count` lengths, rounded half to even. */
uint64_t wordy_average(uint64_t total, uint64_t count);

/* pseudo.c: the next word outside comments, or an empty one at the end. A parenthesis is a word. */
Slice wordy_take_word(Slice *rest);

/* WORDY_NUMBER if the word is no instruction's name. */
WordyCommand wordy_command_named(Slice word);

/* Whether it is a character in quotes, or a name with its $. */
bool wordy_stands_for_number(Slice word);

static inline bool wordy_takes_id(WordyCommand command) {
    return command <= WORDY_GOTO && command != WORDY_LITERAL;
}

Suggestion wordy_nearest_command(Slice word);

/* Adds to the latest error what an unknown word was probably meant to be, and returns false if nothing.
 * `before` is the token before it. */
bool wordy_suggest(Source *source, Slice word, WordyCommand before);

/* ids.c: gives each name its number. */
void wordy_number_names(Tokens *tokens);

void wordy_annotate(Source *source, const Token *token, Position end);

/* The labels and variables whose IDs are constant, once every token has been annotated. */
void wordy_list_symbols(Source *source, const Tokens *tokens);

void wordy_read_prose(Source *source, Tokens *tokens);
void wordy_read_pseudo_code(Source *source, Tokens *tokens);
void wordy_parse(Job *job, Tokens *tokens);

/* Appends a sentence with so many words above and below the average length, and at least, or if `exact`
 * exactly, `level` words of that length. */
typedef struct {
    int above, below, level;
    bool exact;
} Sentence;

void wordy_write_sentence(Buffer *out, Sentence sentence, Random *random);
void wordy_convert(Job *job, int form, Buffer *out);
