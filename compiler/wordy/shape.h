/* What can be known of a Wordy program before it runs. The expression that starts at a token is always the
 * same, however the token is reached, so each token stands for that expression. */
#pragma once

#include "compiler/wordy/wordy.h"

#define NOT_CONSTANT FAULT_NOT_INTEGER

typedef struct {
    Value constant;
    uint32_t end;         /* The token after it, or one past the end of the text if the text ends first. */
    uint32_t resume : 30; /* Not 0 if a GOTO can bring the instruction pointer here: its number among such. */
    bool jumps : 1;       /* It holds a GOTO, so what follows it is known only at run time. */
    bool statement : 1;   /* It is read with no operator pending, if nothing jumps. */
} Expression;

typedef struct {
    const Token *tokens;
    const Names *names;
    Expression *expressions; /* One more than there are tokens, for the end of the text. */
    uint32_t count, resume_count;
    bool computes_variables, computes_labels; /* Some ID is no constant: of a variable, of a LABEL, */
    bool computes_targets;                    /* or of a GOTO. */
    bool takes_arguments_elsewhere;           /* An operator can be left waiting by a GOTO. */
    bool skips_elsewhere;                     /* And one such is an AND or OR. */
} Shape;

Shape wordy_shape(const Tokens *tokens);

/* ids.c: tells the debugger where each LABEL with a constant ID leads. */
void wordy_name_labels(Source *source, const Shape *shape);

/* names.c: refuses a name that cannot mean what it seems to. */
void wordy_check_names(Source *source, const Shape *shape);

/* Warns of operators that cannot do what they say. */
void wordy_check(Source *source, const Shape *shape);

static inline uint32_t token_after(const Shape *shape, uint32_t at) {
    return MIN(shape->expressions[at].end, shape->count);
}

/* As Token.name, for the expression there. */
static inline uint32_t wordy_name_at(const Shape *shape, uint32_t at) {
    return shape->tokens[at + (shape->tokens[at].command == WORDY_LITERAL && at + 1 < shape->count)].name;
}

/* The constant ID that the instruction takes, by name if it has one. */
void wordy_append_id(Buffer *out, const Shape *shape, uint32_t at);

static inline bool is_cut_short(const Shape *shape, uint32_t at) {
    return shape->expressions[at].end > shape->count;
}
