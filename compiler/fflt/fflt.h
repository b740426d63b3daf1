/* FFLT and Whitespace, which spells F, L and T as space, tab and line feed. */
#pragma once

#include "compiler/language.h"
#include "compiler/names.h"

enum { FORM_FFLT, FORM_WHITESPACE };

extern const Family fflt_family;

/* Those with a number come first, then those with a label. */
typedef enum {
    FFLT_PUSH,
    FFLT_COPY,
    FFLT_SLIDE,
    FFLT_MARK,
    FFLT_CALL,
    FFLT_JUMP,
    FFLT_JUMP_IF_ZERO,
    FFLT_JUMP_IF_NEGATIVE,
    FFLT_RETURN,
    FFLT_END,
    FFLT_DUPLICATE,
    FFLT_SWAP,
    FFLT_DISCARD,
    FFLT_ADD,
    FFLT_SUBTRACT,
    FFLT_MULTIPLY,
    FFLT_DIVIDE,
    FFLT_MODULO,
    FFLT_STORE,
    FFLT_RETRIEVE,
    FFLT_WRITE_CHARACTER,
    FFLT_WRITE_NUMBER,
    FFLT_READ_CHARACTER,
    FFLT_READ_NUMBER,
    FFLT_INVALID, /* Parsing stopped here. */
} FfltCommand;

extern const char *const fflt_spellings[FFLT_INVALID];

static inline bool fflt_has_number(FfltCommand command) {
    return command < FFLT_MARK;
}

static inline bool fflt_has_label(FfltCommand command) {
    return command >= FFLT_MARK && command < FFLT_RETURN;
}

typedef struct {
    FfltCommand command;
    uint32_t label;
    Position position;
    Value number;
} FfltInstruction;

typedef struct {
    VECTOR(FfltInstruction) code;
    Names labels;   /* Spelt in F and L, in their own case. */
    Indexes marks;  /* By label: the instruction that counts as its definition, or NONE. */
    Buffer problem; /* What is wrong at FFLT_INVALID. */
    bool invalid_is_reachable;
} FfltProgram;

static inline Rounding fflt_usual_division(int form) {
    return form == FORM_FFLT ? ROUND_TRUNCATE : ROUND_FLOOR;
}

/* Warns of text that is likely not the program that its author sees. */
void fflt_check_text(Job *job);

void fflt_parse(Job *job, FfltProgram *program);
void fflt_free(FfltProgram *program);

/* Appends tokens as a message shows them: F and L, or [Space] and [Tab]. */
void fflt_describe(Buffer *out, Slice tokens, int form);

void fflt_convert(Job *job, int form, Buffer *out);
