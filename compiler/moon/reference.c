#include "compiler/moon/moon.h"

static const ReferenceRow rows[] = {
#define INSTRUCTION(name, command, kinds, operands, category, effect) \
    {name, name ":" operands, "", effect, CATEGORY_##category},
#include "compiler/moon/instructions.def"
};

const Reference moon_reference = {
    rows, COUNT_OF(rows),
    "v is a variable, such as &total, or - for the carry. x and y are variables or literals. A line with no "
    "colon is a comment."};
