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

static const ReferenceRow syntax[] = {
    {"", "-12  0x41  'A'  '\\n'", "", "A number. Quotes take C's escapes.", CATEGORY_VALUE},
    {"", "push \"Hi\"", "", "Push 0, and then the characters from last to first.", CATEGORY_VALUE},
    {"", "add 1", "",
     "Short for push 1 add. Likewise the other arithmetic, retrieve, and the reads and prints.",
     CATEGORY_MATHS},
    {"", "store 9", "", "Store the top at the address 9.", CATEGORY_MEMORY},
    {"define", "define NAME VALUE", "",
     "A name for a number or a string. So are valueinteger and valuestring.", CATEGORY_VALUE},
    {"variable", "variable NAME [SIZE]", "",
     "A name for an address of the heap, or for the first of SIZE, as in store total and retrieve total.",
     CATEGORY_MEMORY},
    {"", "again:", "", "A label, for jmp again or call again.", CATEGORY_FLOW},
    {"", ".done:", "", "A label that belongs to the last ordinary label before it.", CATEGORY_FLOW},
    {"jnz", "jnz l", "", "Go to l if b is not zero. jumpp tests b > 0, jumppz b ≥ 0, and jlez b ≤ 0.",
     CATEGORY_FLOW},
    {"test", "test n", "", "Short for dup sub n, so that a jz after it jumps if b is n.", CATEGORY_MATHS},
    {"macro", "macro NAME: … $$", "",
     "A macro. Each $number, $string and $label in it takes the next argument, and $1 is a label of each "
     "call's own.",
     CATEGORY_FLOW},
    {"include", "include \"FILE\"", "", "Another file's names, macros and code. So is import.",
     CATEGORY_FLOW},
    {"", "; text", "", "A comment. So are # and // to the end of the line, {- … -} and /* … */.",
     CATEGORY_COMMENT},
};

const Reference whitespace_assembly_syntax = {
    syntax, COUNT_OF(syntax),
    STACK_LEGEND " n is a number and l is a label. A line may hold several instructions."};
