#include "compiler/fish/fish.h"

static const ReferenceRow rows[] = {
#define INSTRUCTION(characters, spelling, name, category, effect) \
    {name, name, spelling, effect, CATEGORY_##category},
#include "compiler/fish/instructions.def"
};

const Reference fish_reference = {
    rows, COUNT_OF(rows),
    "The pointer starts at the top left, moving right, and wraps round at the edges. " STACK_LEGEND};
