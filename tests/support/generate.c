/* A program is a frame, with pieces chosen at random where it has a `~`. In both, these stand for:
 *
 *     #  an integer     ^  a digit from 0 to 4     `a|b|c`  one of those     ~  some pieces
 *
 * and a backslash takes the next character as it is. FFLT gets its numbers in its own spelling. */
#include "tests/support/generate.h"

#include "common/numeral.h"

enum { MOST_PIECES = 9, MOST_DEPTH = 4 };

typedef struct {
    const char *language, *frame;
    const char *pieces[40];
} Grammar;

#define FFLT_COUNTER "FFFLLLT "
#define FFLT_SHOW "FTF LTFL FFFLFFFFFT LTFF "

static const Grammar grammars[] = {
    {"fflt",
     "FF#FF#FF#FF#FF#FF#FF#FF#FF#FF#FF#FF#" FFLT_COUNTER
     "FFLLLLLLT LLF TFFT ~ TFFLT ~ TFFFT ~" FFLT_COUNTER FFLT_COUNTER "LLL FFFLT LFFF LLF" FFLT_COUNTER
     "LLL TLLT TTT TFFLLT FF# `LFFF|LFFL|FTL` FTF TLLLFT FTF TFFLFT TLT",
     {"FF#", "FF#", "FTF", "FTL", "FLF^", "FLF^", "FLT^FTF FTF", "FF# `LFFF|LFFL|LFFT|LFLF|LFLL`",
      "FLF^ `LFFF|LFFL`", "FF#FTL LLF FF#LLL", "FTF FLF^ LLF", "FTF LLL", "FF^LLL", FFLT_SHOW, FFLT_SHOW,
      "TFLLLT", "FTF `TLF|TLL`FT"}},
    {"fish",
     "f^a^b^c^d^e^f^a^f`3|f`*01-:pv\n"
     "v                       <\n"
     ">~~01-:g1-:01-:p?!;",
     {"^",
      "^",
      ":",
      ":",
      "$",
      "@",
      "{",
      "}",
      "r",
      "l",
      "&",
      "i",
      "^`+|-|*|=|(|)`",
      ":`2|3|4`+",
      "`1|2|3|8``,|%`",
      ":n",
      "`3|7|a|02-`,:1%-",
      ":f%'a'+o",
      "::^$[~]",
      "^^g",
      ":^5p",
      ":f%5g",
      "::f%$^%9+p",
      "'`+|-|:|$|1| `'f^+2p",
      "l3%'*'+f2p",
      ":?`1|:|$|!`:",
      "' a'",
      "l^)?\\~",
      "::*:*"}},
    {"fython-asm",
     "push 40\npush #\npush #\n~~~pick -1\npush 1\nsub\nplace -1\njmpnz `-9|-14|-20`\nprint 9\n",
     {"push #\n", "push #\n", "copy ^\n", "`add|sub|mul|abs`\n", "push `3|-7|4`\n`div|mod`\n",
      "push `2|-1|3`\npow\n", "pop ^\n", "`pick|place` `^|-2|-3`\n", "`jmpz|jmpnz` ^\n", "print `1|1|6`\n",
      "read `1|5`\n"}},
    {"wordy-pseudo",
     "ASSIGN 9 40 LABEL 9 ~ ~ ~ AND ASSIGN 9 SUBTRACT VALUE 9 1 GOTO 9 OUTNUM VALUE 1 ~",
     {"# ", "# ", "^ ", "VALUE ^ ", "VALUE ^ ", "NOP ", "INNUM ", "ASSIGN ^ ", "ASSIGN ^ ", "OUTNUM ",
      "OUTNUM VALUE ^ ", "LABEL ^ ", "`ADD|SUBTRACT|MULTIPLY|DIVIDE|MODULO` ",
      "`EQUAL?|LESS?|GREATER?|AND|OR` ", "`NOT|ABS|VALUE` ", "`NOP|NOP|GOTO ^|LABEL|ASSIGN` ",
      "AND EQUAL? MODULO VALUE 9 7 ^ GOTO ^ ", "RAND # "}},
    {"moon",
     "var: &a, int\nvar: &b, int\nvar: &x, flt\nvar: &y, int\nvar: &n, int\nset: &n, 40\ncadd: 1, 2\n"
     "flg: top\n~flg: 1\n~flg: 2\nsub: &n, 1\njne: &n, top\nprt: &a\nprt: &x\n",
     {"`add|sub|mul|set`: &`a|b`, `#|&a|&b|&n`\n", "`div|mod`: &`a|b`, `3|-7|8|&n`\n",
      "`add|sub|mul|div|mod|set`: &x, `0.1|-3|1e21|&x`\n", "c`add|sub|mul`: `&a|&x|&y|7`, ^\n",
      "prt: `&a|&b|&x|&y|-`\n", "var: &y, `int|flt|chr`\n", "add: `&y|-`, ^\n",
      "`jmp|jne`: `&a|&x|&y|-`, 2\n", "cmod: &n, 3\njmp: -, 2\n", "cmul: &x, &x\ndiv: -, 3\nset: &x, -\n"}},
    {"asm",
     "push 60\nset r2\npush #\nreplicate `2|5|9|50`\ntop:\n~a:\n~b:\n~c:\nget r2\npush 1\nsub\ndup\nset "
     "r2\njump_if_not_zero top\nhalt\n"
     "f:\npad 1 2\n`swap|add|dup`\nget r2\npush 3\nmod_floor\njump_if_zero g\ncall g\ng:\ndepth\nreturn\n",
     {"push #\n",
      "push #\n",
      "get r^\n",
      "get r2\n",
      "pad 0 1\nset r`0|1|3|4`\n",
      "pad 2 2\n`swap|add|sub|mul|less|equal|greater|drop`\n",
      "pad 3 1\npush `1|2|3|8|10|-4|#`\n`div_trunc|div_floor|div_euclid|add|sub|less`\n",
      "pad 3 1\npush `1|2|3|8|10|-4|#`\n`mod_trunc|mod_floor|mod_euclid|add|sub|equal`\n",
      "pad 0 1\n`dup|abs|floor|round|random|load`\n",
      "pad 7 1\ndup\nwrite_number\n",
      "pad 0 1\n`slide|pick|place|replicate` ^\n",
      "pad 0 1\n`pick_bottom|place_bottom` `0|0|^`\n",
      "pad 5 1\n`pick_bottom|place_bottom` 0\n",
      "`reverse|depth|close_stack`\n",
      "pad 9 5\ncopy ^\n",
      "pad 1 `3|41`\ncopy `2|2|2|2|2|2|2|40`\n",
      "discard ^\n",
      "pad 4 4\npush ^\nopen_stack\n",
      "pad 4 4\npush ^\nopen_stack\n~close_stack\n",
      "push `^|#`\nload\n",
      "pad 0 1\npush `^|#`\nswap\nstore\n",
      "pad 0 1\nget r2\npush `5|3000|70000`\n`mod_floor|mul`\npush ^\nadd\nswap\nstore\n",
      "get r2\npush 5\nmod_floor\nload\n",
      "pad 0 1\n`dup|nop`\njump_if_`zero|not_zero|negative` c\n",
      "get r2\npush `2|3|7`\nmod_floor\njump_if_`zero|not_zero` c\n",
      "depth\npush `^|9`\n`less|equal|sub`\njump_if_zero c\n",
      "get r2\npush 2\nmod_floor\njump_table 2\ncase c\ncase `c|c|c|b`\n",
      "call f\n",
      "float_set f^ `0|0.5|3`\n",
      "float_move f^ f^\n",
      "float_`add|sub|mul|div` f^ f^ f^\nwrite_float f^\n",
      "jump_if_float_zero c f^\n"}},
};

typedef struct {
    const Grammar *grammar;
    Random random;
    Buffer *text;
} Generator;

static Value random_integer(Random *random) {
    static const int64_t usual[] = {0, 1, 1, 2, 3, 5, 8, 10, 256, 70000, -1, -2, -7, -2000};
    static const int64_t edges[] = {31, 32, 53, 61, 62, 62, 63, 64, 100};
    if (random_up_to(random, 4)) return small(usual[random_up_to(random, COUNT_OF(usual) - 1)]);
    Value edge = number_power(small(2), small(edges[random_up_to(random, COUNT_OF(edges) - 1)]));
    edge = number_add(edge, small((int64_t)random_up_to(random, 2) - 1));
    return random_up_to(random, 1) ? edge : number_subtract(0, edge);
}

static void append_integer(Generator *generator, Value integer) {
    if (generator->grammar != &grammars[0]) {
        numeral_append(generator->text, integer);
        return;
    }
    IntegerView view;
    char *bits = mpz_get_str(NULL, 2, view_integer(integer, &view));
    VECTOR_PUSH(*generator->text, *bits == '-' ? 'L' : 'F');
    for (const char *bit = bits + (*bits == '-'); *bit; bit++)
        VECTOR_PUSH(*generator->text, *bit == '1' ? 'L' : 'F');
    buffer_printf(generator->text, "T ");
    memory_free(bits);
}

static Slice choose_alternative(Random *random, Slice choices) {
    Slice chosen = choices;
    for (uint64_t seen = 0; choices.length; seen++) {
        size_t bar = slice_find(choices, '|');
        if (random_up_to(random, seen) == 0) chosen = slice_range(choices, 0, bar);
        choices = slice_from(choices, MIN(bar + 1, choices.length));
    }
    return chosen;
}

static void expand(Generator *generator, Slice pattern, int depth) {
    Random *random = &generator->random;
    for (size_t at = 0; at < pattern.length; at++) {
        char symbol = pattern.bytes[at];
        if (symbol == '#' || symbol == '^') {
            append_integer(generator,
                           symbol == '#' ? random_integer(random) : small((int64_t)random_up_to(random, 4)));
        } else if (symbol == '`') {
            size_t length = slice_find(slice_from(pattern, at + 1), '`');
            expand(generator, choose_alternative(random, slice_range(pattern, at + 1, at + 1 + length)),
                   depth);
            at += length + 1;
        } else if (symbol == '~') {
            size_t kinds = 0;
            while (generator->grammar->pieces[kinds]) kinds++;
            for (uint64_t count = random_up_to(random, MOST_PIECES >> depth); count && depth < MOST_DEPTH;
                 count--)
                expand(generator, slice_of(generator->grammar->pieces[random_up_to(random, kinds - 1)]),
                       depth + 1);
        } else {
            VECTOR_PUSH(*generator->text, pattern.bytes[at += symbol == '\\']);
        }
    }
}

void generate_program(const char *language, uint64_t seed, Buffer *text, Dialect *dialect) {
    Generator generator = {grammars, {seed}, text};
    while (strcmp(generator.grammar->language, language) != 0) generator.grammar++;
    expand(&generator, slice_of(generator.grammar->frame), 0);
    uint64_t bits = random_next(&generator.random);
    *dialect = (Dialect){.given = (unsigned)(bits & bits >> 8) & language_named(language)->family->options,
                         .division = (Rounding)((bits >> 16) % 3),
                         .numeric = true};
}
