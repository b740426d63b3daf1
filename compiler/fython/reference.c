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

static const ReferenceRow syntax[] = {
    {"", "-12  0x41  'A'  '\\n'", "", "A parameter.", CATEGORY_VALUE},
    {"", "push \"Hi\"", "", "Push the characters from last to first, so that print 2 prints Hi.",
     CATEGORY_VALUE},
    {"", "again:", "", "A label. A jump can name it in place of v, as in jmpnz again.", CATEGORY_FLOW},
    {"nop", "nop", "", "Does nothing, and jumps do not count it.", CATEGORY_COMMENT},
    {"", "# text", "", "A comment. So is the rest of a line after its instruction.", CATEGORY_COMMENT},
};

const Reference fython_assembly_syntax = {
    syntax, COUNT_OF(syntax),
    "Each line has one instruction, and then its parameter v if it takes one. " STACK_LEGEND};
