/* Programs that run for hundreds of passes and seldom fail, so that all of their code gets hot and every
 * branch goes both ways. Each piece leaves the stack as deep as it found it. Each pass first brings the
 * variables back to a small range, or to one that reaches just past 2^62. */
#include "tests/support/grammar.h"

// NOLINTBEGIN(bugprone-suspicious-missing-comma): long rules are split across lines.
#define OPERAND "\1"
#define OPERATION "\2" /* On the top of the stack. */
#define VALUE "\3"
#define KEEP "\4" /* Takes the top of the stack into a variable. */
#define TEST "\5"
#define EXTRA "\6"
#define OWN "\7"

#define MODULUS "`7|100|1000|65536|1000003|4294967296|4611686018427387903|4611686018427387909`"

/* Six values on the stack, r0 to r4, five cells and an array in the heap, and two rows of a codebox. */
#define ASM_CELL "push `0|1|2|-5000|99999999999|36893488147419103232`\n"
#define ASM_INDEX "push `8|8|7`\nmod_floor\n"
#define ASM_TIDY(get, set) get "push " MODULUS "\nmod_floor\n" set
#define ASM_TIDY_CELL(n) ASM_TIDY("push " n "\ndup\nload\n", "store\n")
#define ASM_TIDY_TWO(n) ASM_TIDY("pick 5\n", "") ASM_TIDY("get r" n "\n", "set r" n "\n")
#define ASM_SLOT(k, operation) "pick " k "\n" operation "place " k "\n"
#define ASM_REGISTER(k, operation) "get r" k "\n" operation "set r" k "\n"
#define ASM_STEP "push `1|-1|3`\nadd\n"
#define ASM_BRANCH(test) test OWN "\n~" OWN ":\n"

/* The same in FFLT, whose variables are the cells 0 to 4. */
#define FFLT_MODULUS                                                                                         \
    "FFF`LLL|LLLLLFLFFF|LFFFFFFFFFFFFFFFF|LLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLLL`T " \
    "LFLL "
#define FFLT_TIDY(n) "FFF" n "T FTF LLL " FFLT_MODULUS "LLF "
#define FFLT_PASSES "FFFLLLT "
#define FFLT_INDEX "FFFLFFFT LFLL FFFLFFFFFT LFFF "

/* In ><> they are the first cells of row f. A row is entered at column 1, by a jump to column 0. */
#define FISH_MODULUS "`7|aa*|ff*:*|88*:*:*:*|88*:*:*:*:*88*:**4*1+`%"
#define FISH_TIDY(n) n "fg" FISH_MODULUS n "fp"

#define WORDY_TIDY(n) "ASSIGN " n " MODULO VALUE " n " " MODULUS "\n"
#define MOON_TIDY(n) "mod: &v" n ", " MODULUS "\n"
#define FIVE(each) each("0") each("1") each("2") each("3") each("4")
#define MOON_MAKE(n) "var: &v" n ", int\nset: &v" n ", #\nvar: &x" n ", flt\nset: &x" n ", 0.^\n"
#define MOON_SHOW(n) "prt: &v" n "\nprt: &x" n "\n"
#define ASM_SHOW(n) "get r" n "\nwrite_number\nwrite_float f" n "\npush " n "\nload\nwrite_number\n"

const Grammar long_grammars[GRAMMAR_COUNT] = {
    {"fflt",
     "FF#FF#FF#FF#FF#FF#" FFLT_PASSES "FFLLFFLFLLFFT LLF TFFT" FFLT_TIDY("") FFLT_TIDY("L") FFLT_TIDY("LF")
         FFLT_TIDY("LL") FFLT_TIDY("LFF") FFLT_MODULUS
     "FTL" FFLT_MODULUS "~~~ FTF LTFL FF^LLL LTFL" FFLT_PASSES FFLT_PASSES "LLL FFFLT LFFF LLF" FFLT_PASSES
     "LLL TLLT TTT "
     "TFFLT FTF FFFLLT LFLL TLFLFT" OPERATION "TFFLFT" OPERATION "TLT "
     "TFFLLT FTF TLFLLLT FFFLT LFFL FTL" OPERATION "FTL FTF TFLLLT FTT TFFLLLT TLT",
     {VALUE KEEP, VALUE KEEP, VALUE KEEP, OPERATION, "FTL", "TFLLT",
      OPERAND "FFFLLT LFLL FTF LFFT TFLLLT FTT", TEST OWN "~TFF" OWN, TEST OWN "~TFF" OWN,
      OPERAND FFLT_INDEX VALUE FFLT_MODULUS "LLF"},
     {{"FF^", "FF#", "FF^LLL", "FF^LLL", "FLF^", "FLF^", FFLT_PASSES "LLL", FFLT_PASSES "LLL"},
      {OPERAND "`LFFF|LFFL`", OPERAND "`LFFF|LFFL`", OPERAND "LFFT" FFLT_MODULUS, FFLT_MODULUS,
       "FFF`LF|LL|LFFF|LFLF`T `LFLF|LFLL`", OPERAND "FTF LFFT FFFLT LFFF `LFLF|LFLL`", FFLT_INDEX "LLL"},
      {OPERAND, OPERAND OPERATION, OPERAND OPERATION OPERATION},
      {"FF^FTL LLF", "FF^FTL LLF", "FLTFLT", "FTL FTT FTL"},
      {VALUE "FFF`LF|LL`T LFLL TLF", VALUE OPERAND "LFFL `TLF|TLL`"}}},

    {"fish",
     "12345ff+a*01-:p01.\n"
     " " FIVE(FISH_TIDY) FISH_MODULUS "}" FISH_MODULUS "~~0" VALUE "1,:1%-3%2+.\n"
                                      " ~~05.\n"
                                      " ~706.\n"
                                      " ~~806.\n"
                                      " :3+\\~1 \\~~09.\n"
                                      " }~{0$.\n"
                                      " ~05.\n"
                                      " ~09.\n"
                                      " :n^fgn01-:g1-:01-:p?!;01.\n",
     {VALUE KEEP, VALUE KEEP, VALUE KEEP, "$", "@", OPERATION, TEST "?`$|@|r`", "&" OPERATION "&",
      "3[" EXTRA "]", VALUE FISH_MODULUS OPERAND "8%ep", "'`+|-|*|=`'35p", OPERAND "f%2%2*'+'+35p",
      OPERAND "f%8%'0'+25p", "'`:| |$`'65p"},
     {{"^", "f", ":", "^fg", "^fg", "$:@", "01-:g", "01-:g", "l"},
      {OPERAND "`+|-`", OPERAND "`+|-`", OPERAND "*" FISH_MODULUS, FISH_MODULUS, "`2|3|8`,", "`2|3|a`,:1%-",
       OPERAND "`(|)|=`", "8%eg", OPERAND ":*1+`%|,`"},
      {OPERAND, OPERAND OPERATION, OPERAND OPERATION OPERATION},
      {"^fp", "^fp", "$\\~", "$\\~}"},
      {VALUE "2%", VALUE OPERAND "`(|)|=`"},
      {"r", "}", "{", "l\\~", ":&"}}},

    /* The count of passes is at the bottom. Jumps count, so each VALUE is 16 instructions. */
    {"fython-asm",
     "push 300\npush #\npush #\npush #\npush #\n" VALUE VALUE VALUE VALUE "pick 3\npush " MODULUS
     "\nmod\ncopy 2\nprint 1\npick -1\npush 1\nsub\nplace -1\njmpnz -73\n",
     {0},
     {{0},
      {"push #\n`add|sub`\npick 1\npick 1\n", "push `2|3|-7|10`\n`div|mod`\npick `1|2`\nabs\n",
       "copy 2\nmul\npush " MODULUS "\nmod\n", "pick -1\ncopy 2\nplace -1\n`add|sub`\n",
       "pick `1|2|3`\ncopy 2\nplace `2|3`\n`add|sub`\n", "pick `1|2|3`\nplace `1|2|3`\npush 1\nadd\n"},
      {OPERATION OPERATION OPERATION OPERATION,
       OPERATION "copy 2\npush `2|3`\nmod\npop 1\n`jmpz|jmpnz` 5\n" OPERATION "pick 1\npush 5\nsub\n"}}},

    {"wordy-pseudo",
     "`ASSIGN 7 0|ASSIGN 7 0|ASSIGN ADD INNUM 50 1` ASSIGN 9 300 LABEL 9\n" FIVE(
         WORDY_TIDY) "~~~OUTNUM VALUE ^ AND ASSIGN 9 SUBTRACT VALUE 9 1 GOTO 9\n",
     {"ASSIGN ^ " VALUE "\n", "ASSIGN ^ " VALUE "\n", "ASSIGN ^ " VALUE "\n",
      "`AND|OR` " TEST "ASSIGN ^ " VALUE "\n", "`AND|OR` " TEST "ASSIGN ^ " VALUE "\n",
      "ASSIGN " OWN " 3 LABEL " OWN " ~AND ASSIGN " OWN " SUBTRACT VALUE " OWN " 1 " EXTRA,
      "ASSIGN `5|6|ADD 20 MODULO VALUE 9 8` MODULO " VALUE MODULUS "\n"},
     {{"^ ", "# ", "VALUE ^ ", "VALUE ^ ", "VALUE ^ ", "VALUE 9 "},
      {"`ADD|SUBTRACT|DIVIDE|MODULO` " OPERAND, "`ADD|SUBTRACT` " OPERAND, "ABS ", "NOT "},
      {OPERAND, OPERATION OPERAND, OPERATION OPERATION OPERAND,
       "MODULO MULTIPLY " OPERAND OPERAND MODULUS " ", "VALUE `5|6|ADD 20 MODULO VALUE 1 8` "},
      {0},
      {"MODULO " VALUE "`2|3` ", "`LESS?|GREATER?|EQUAL?` " VALUE OPERAND},
      {"GOTO " OWN "\n", "GOTO " OWN "\n", "GOTO " OWN "\n", "GOTO ADD NOT 1 " OWN "\n"}}},

    {"moon",
     FIVE(MOON_MAKE) "var: &n, int\nset: &n, 300\nflg: top\n" FIVE(
         MOON_TIDY) "~~~prt: &v^\nsub: &n, 1\njne: &n, top\n" FIVE(MOON_SHOW),
     {"`add|sub|set`: &v^, " OPERAND, "`add|sub|set`: &v^, " OPERAND, "`div|mod`: &v^, `2|3|-7|8|&n`\n",
      "cmul: &v^, " OPERAND "mod: -, " MODULUS "\nset: &v^, -\n",
      "`add|sub|mul|div|set`: &x^, `0.3|-2|&x^|&x^`\n",
      "c`add|sub|mul|div`: &x^, &x^\n`add|sub|mul|div`: -, &x^\nset: &x^, -\n",
      TEST "`jmp|jne`: -, " OWN "\n~flg: " OWN "\n", TEST "`jmp|jne`: -, " OWN "\n~flg: " OWN "\n"},
     {{"^\n", "#\n", "&v^\n", "&v^\n", "&n\n"},
      {0},
      {0},
      {0},
      {"cmod: `&n|&v^`, `2|3`\n", "csub: &v^, " OPERAND, "csub: &x^, &x^\n"}}},

    {"asm",
     ".box 1\n.row \";\"\n.site s0 -1 0 right run\n"
     "push #\npush #\npush ^\npush ^\npush ^\npush ^\npush 300\nset r5\nfloat_set f^ 0.7\nfloat_set f^ 3\n"
     "top:\n" FIVE(ASM_TIDY_TWO) ASM_TIDY("pick 5\n", "") ASM_TIDY_CELL("0") ASM_TIDY_CELL("1") ASM_TIDY_CELL(
         "2") "~~~dup\nwrite_number\nget r5\npush 1\nsub\ndup\nset r5\njump_if_not_zero "
              "top\n" FIVE(ASM_SHOW) "halt\n"
                                     "leaf:\n" TEST "skip\n" OPERATION "skip:\n" EXTRA "return\n"
                                     "deep:\ndup\njump_if_zero bottom\npush 1\nsub\n" ASM_SLOT(
                                         "1", OPERATION) "dup\ncall deep\n`drop|add`\n" EXTRA
                                                         "bottom:\nreturn\n",
     {VALUE KEEP,
      VALUE KEEP,
      VALUE KEEP,
      VALUE KEEP,
      OPERAND KEEP,
      OPERAND KEEP,
      EXTRA,
      EXTRA,
      EXTRA,
      EXTRA,
      ASM_BRANCH(TEST),
      ASM_BRANCH(TEST),
      ASM_BRANCH(TEST),
      TEST OWN "\n" EXTRA OWN ":\n",
      TEST OWN "\n~jump e" OWN "\n" OWN ":\n~e" OWN ":\n",
      "push 4\nset r6\n" OWN ":\n" EXTRA "get r6\npush 1\nsub\ndup\nset r6\njump_if_not_zero " OWN "\n",
      "call leaf\n",
      "get r5\npush 5\nmod_floor\ncall deep\ndrop\n",
      VALUE "push 3\nmod_floor\njump_table 3\ncase a" OWN "\ncase b" OWN "\ncase c" OWN "\na" OWN ":\n~b" OWN
            ":\n~c" OWN ":\n",
      OPERAND "`nop\n|push 1\nadd\n`" OPERAND "`nop\n|push 1\nadd\n`push " MODULUS
              "\nmod_floor\nswap\n" ASM_INDEX "push 16\nadd\nswap\nstore\n",
      "get r5\n" OPERAND "store\n",
      "copy ^\nget r5\n" ASM_STEP "store\n",
      OPERAND "`nop\n|push 1\nadd\n`get r5\npush -1\nbox_put s0\n",
      OPERAND OPERAND ASM_INDEX "push -2\nbox_put s0\n",
      "float_`add|sub|mul|div` f^ f^ f^\nfloat_`add|sub|mul|div` f^ f^ f^\n"},
     {{"push ^\n", "push `^|#`\n", "get r^\n", "get r^\n", "get r^\n", "copy ^\n", "copy ^\n", "copy ^\n",
       "dup\n", "get r5\n", ASM_CELL "load\n"},
      {OPERAND "`add|add|sub`\n", OPERAND "add\n", ASM_STEP, ASM_STEP, "push `2|8`\nmod_floor\n",
       "push `3|10`\nmod_`floor|trunc|euclid`\n", "push `2|4|10|-3`\ndiv_`floor|trunc|euclid`\n",
       "push 3\nmul\n", OPERAND "mul\n`nop\n|push 1\nadd\n`push " MODULUS "\nmod_floor\n",
       "get r5\n`mod_floor|div_floor`\n", OPERAND "abs\npush 1\nadd\n`mod|div`_`floor|trunc`\n",
       OPERAND "`less|equal|greater`\n", "load\n", ASM_INDEX "`nop\n|push 16\nadd\n`load\n",
       "push `-1|-2`\nbox_get\n", "push `2|3`\ndivide\npush 5\n`mul|add`\nfloor\n"},
      {OPERAND OPERATION, OPERAND OPERATION, OPERAND OPERATION OPERATION},
      {"set r^\n", "set r^\n", "slide 1\n", "pick 2\ndrop\nswap\n", "pick 4\ndrop\nplace 3\n",
       "push `0|1|2`\nswap\nstore\n"},
      {VALUE "jump_if_`zero|not_zero` ",
       VALUE "`nop\n|dup\nset r^\n`" OPERAND "`less|equal|greater`\njump_if_`zero|not_zero` ",
       OPERAND OPERAND "`less|equal|greater`\njump_if_`zero|not_zero` ",
       OPERATION "dup\n" OPERAND "`less|equal|greater`\njump_if_`zero|not_zero` ",
       ASM_STEP "dup\n" OPERAND "`less|equal|greater`\njump_if_`zero|not_zero` ",
       "get r2\n" OPERATION "dup\nset r2\n" OPERAND "`less|equal|greater`\njump_if_`zero|not_zero` ",
       "get r3\n" ASM_STEP "dup\nset r3\n" OPERAND "`less|equal|greater`\njump_if_`zero|not_zero` ",
       VALUE OPERAND "sub\njump_if_negative "},
      {ASM_SLOT("1", OPERATION), ASM_SLOT("3", OPERATION), OPERATION, ASM_SLOT("2", ASM_STEP), ASM_STEP,
       ASM_REGISTER("2", OPERATION), ASM_REGISTER("3", ASM_STEP), ASM_REGISTER("4", ASM_STEP), "swap\n",
       OPERAND KEEP}}},
};
// NOLINTEND(bugprone-suspicious-missing-comma)
