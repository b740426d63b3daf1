#include "compiler/fython/fython.h"

static const ReferenceRow rows[] = {
#define INSTRUCTION(constant, name, level, words, parameter, usual, category, effect) \
    {name, name parameter, #level ", " #words, effect, CATEGORY_##category},
#include "compiler/fython/instructions.def"
};

const Reference fython_reference = {
    rows, COUNT_OF(rows),
    "A line is spelt by how its level of indentation, and its number of words, differ from the line before. "
    "The lines that follow at the same level give the digits of v. " STACK_LEGEND};
