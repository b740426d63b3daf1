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
