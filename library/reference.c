/* Each language's instructions, from the tables that its parser uses. */
#include "compiler/fflt/fflt.h"
#include "compiler/fish/fish.h"
#include "compiler/fython/fython.h"
#include "compiler/moon/moon.h"
#include "compiler/wordy/wordy.h"
#include "library/esovm.h"

#define INSTRUCTION(constant, name, tokens, operand, effect) {name, name operand, tokens operand, effect},
#define F "F"
#define L "L"
#define T "T"
static const esovm_instruction fflt[] = {
#include "compiler/fflt/instructions.def"
};
#undef F
#undef L
#undef T

#define F "S"
#define L "T"
#define T "L"
static const esovm_instruction whitespace[] = {
#include "compiler/fflt/instructions.def"
};
#undef INSTRUCTION

#define INSTRUCTION(characters, spelling, name, effect) {name, name, spelling, effect},
static const esovm_instruction fish[] = {
#include "compiler/fish/instructions.def"
};
#undef INSTRUCTION

#define INSTRUCTION(constant, name, level, words, parameter, usual, effect) \
    {name, name parameter, #level ", " #words, effect},
static const esovm_instruction fython[] = {
#include "compiler/fython/instructions.def"
};
#undef INSTRUCTION

#define INSTRUCTION(constant, name, longer, shorter, ratio, arity, arguments, effect) \
    {name, name arguments, ratio, effect},
static const esovm_instruction wordy[] = {
#include "compiler/wordy/instructions.def"
};
#undef INSTRUCTION

#define INSTRUCTION(name, command, kinds, operands, effect) {name, name ":" operands, "", effect},
static const esovm_instruction moon[] = {
#include "compiler/moon/instructions.def"
};
#undef INSTRUCTION

#define OPERANDS "b is the top of the stack and a is beneath it. Operands are popped."

static const struct {
    const Family *family;
    const char *only; /* The one language of the family that it is for, or NULL. */
    const esovm_instruction *instructions;
    size_t count;
    const char *legend;
} references[] = {
    {&fflt_family, "fflt", fflt, COUNT_OF(fflt),
     OPERANDS " A number n is a sign (F plus, L minus), binary digits (F 0, L 1) and T. A label l is any run "
              "of F and L, and T."},
    {&fflt_family, NULL, whitespace, COUNT_OF(whitespace),
     OPERANDS " S is a space, T a tab and L a line feed. A number n is a sign (S plus, T minus), binary "
              "digits (S 0, T 1) and L. A label l is any run of S and T, and L."},
    {&fish_family, NULL, fish, COUNT_OF(fish),
     "The pointer starts at the top left, moving right, and wraps round at the edges. " OPERANDS},
    {&fython_family, NULL, fython, COUNT_OF(fython),
     "A line is spelt by how its level of indentation, and its number of words, differ from the line before. "
     "The lines that follow at the same level give the digits of v. " OPERANDS},
    {&wordy_family, NULL, wordy, COUNT_OF(wordy),
     "A sentence is spelt by the ratio of its words that are longer than its average to those that are "
     "shorter. Arguments follow their instruction. A value of 1 or more is true."},
    {&moon_family, NULL, moon, COUNT_OF(moon),
     "v is a variable, such as &total, or - for the carry. x and y are variables or literals. A line with no "
     "colon is a comment."},
};

/* COUNT_OF(references) if it has none. */
static size_t row_of(const Language *language) {
    for (size_t row = 0; language && row < COUNT_OF(references); row++)
        if (references[row].family == language->family &&
            (!references[row].only || strcmp(references[row].only, language->name) == 0))
            return row;
    return COUNT_OF(references);
}

const esovm_instruction *esovm_language_instruction(const char *name, size_t index) {
    size_t row = row_of(name ? language_named(name) : NULL);
    return row < COUNT_OF(references) && index < references[row].count ? &references[row].instructions[index]
                                                                       : NULL;
}

const char *esovm_language_legend(const char *name) {
    size_t row = row_of(name ? language_named(name) : NULL);
    return row < COUNT_OF(references) ? references[row].legend : NULL;
}
