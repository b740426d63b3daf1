#include "compiler/wordy/wordy.h"

static const ReferenceRow rows[] = {
#define INSTRUCTION(constant, name, longer, shorter, ratio, arity, arguments, category, effect) \
    {name, name arguments, ratio, effect, CATEGORY_##category},
#include "compiler/wordy/instructions.def"
};

const Reference wordy_reference = {
    rows, COUNT_OF(rows),
    "A sentence is spelt by the ratio of its words that are longer than its average to those that are "
    "shorter. Arguments follow their instruction. A value of 1 or more is true."};

static const ReferenceRow syntax[] = {
    {"", "-12  'A'  '\\n'", "", "In pseudo-code, a number, which needs no LITERAL.", CATEGORY_VALUE},
    {"", "OUTCHAR \"Hi\"", "", "A statement that writes each character.", CATEGORY_IO},
    {"", "$total", "", "A name, as the id of a variable or a label. VALUE $total is what the variable holds.",
     CATEGORY_MEMORY},
    {"", "(ADD 1 2)", "",
     "The same as without the parentheses, but an error unless they hold one whole expression.",
     CATEGORY_MATHS},
    {"", "# text", "", "A comment. So is the rest of a line after a semicolon.", CATEGORY_COMMENT},
};

const Reference wordy_pseudo_syntax = {
    syntax, COUNT_OF(syntax),
    "Arguments follow their instruction, as in OUTNUM ADD 1 2. A value of 1 or more is true."};
