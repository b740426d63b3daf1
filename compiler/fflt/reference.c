#include "compiler/fflt/fflt.h"

#define INSTRUCTION(constant, name, tokens, operand, category, effect) \
    {name, name operand, tokens operand, effect, CATEGORY_##category},
#define F "F"
#define L "L"
#define T "T"
static const ReferenceRow fflt[] = {
#include "compiler/fflt/instructions.def"
};
#undef F
#undef L
#undef T

#define F "S"
#define L "T"
#define T "L"
static const ReferenceRow whitespace[] = {
#include "compiler/fflt/instructions.def"
};

const Reference fflt_reference = {
    fflt, COUNT_OF(fflt),
    STACK_LEGEND
    " A number n is a sign (F plus, L minus), binary digits (F 0, L 1) and T. A label l is any run "
    "of F and L, and T."};
const Reference whitespace_reference = {
    whitespace, COUNT_OF(whitespace),
    STACK_LEGEND " S is a space, T a tab and L a line feed. A number n is a sign (S plus, T minus), binary "
                 "digits (S 0, T 1) and L. A label l is any run of S and T, and L."};
