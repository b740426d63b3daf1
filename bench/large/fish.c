/* Each row is entered at column 1, by a jump to column 0. The cell (0, -1) counts passes, and the stack holds
 * the result. */
#include "bench/large/large.h"

/* Pushes a number, by its digits in base 15. */
static void write_number(Buffer *out, int number) {
    if (number >= 15) write_number(out, number / 15);
    buffer_printf(out, number >= 15 ? "f*%x+" : "%x", number % 15);
}

/* Each N in the text stands for the next of the numbers. */
static void say(Writing *writing, const char *text, const int *numbers) {
    for (; *text; text++) {
        if (*text == 'N')
            write_number(&writing->text, *numbers++);
        else
            VECTOR_PUSH(writing->text, *text);
    }
}

#define SAY(text, ...) say(writing, text, (const int[]){__VA_ARGS__})
#define PASS "001-g"

/* Rows 0 to 2. Each pass is a jump to row 1, and starts at row 3. */
static void begin_passes(Writing *writing, int passes) {
    SAY("0N001-p01.\n " PASS ":1-001-p0)2+0$.\n n;\n", MAX(passes, 1));
}

/* Writes a row of subtractions and runs it, with other digits each time. */
static void generator(Writing *writing) {
    begin_passes(writing, writing->work / writing->size);
    SAY(" 004.\n :" PASS "+7%'0'+$:@2*1+6p:'-'$2*2+6p1+:N=4+0$.\n ~'0'N6p'1'N6p'.'N6p06.\n", writing->size,
        2 * writing->size + 1, 2 * writing->size + 2, 2 * writing->size + 3);
}

/* Changes one more cell of a long row every few passes. */
static void patcher(Writing *writing) {
    enum { PASSES_PER_PATCH = 4 };
    begin_passes(writing, writing->work / writing->size);
    SAY(" " PASS "N%0)4+0$.\n '2'" PASS "N,N%2*1+5p05.\n ", PASSES_PER_PATCH, PASSES_PER_PATCH,
        writing->size);
    for (int i = 0; i < writing->size; i++) SAY("1+", 0);
    SAY("01.\n", 0);
}

/* Every row ends in a computed jump to any other. */
static void crossbar(Writing *writing) {
    SAY("1N&02.\n n;\n", writing->work);
    for (int i = 0; i < writing->size; i++) SAY(" N*N+N%:N%1+&1-:&0)*1+0$.\n", 75, i, 65537, writing->size);
}

/* A corridor of random turns, which is left only at its far end. */
static void corridor(Writing *writing) {
    begin_passes(writing, writing->work / writing->size / writing->size / 4);
    SAY(" 1+05.\n  ", 0);
    buffer_repeat(&writing->text, 'v', (size_t)writing->size);
    SAY("\n >", 0);
    buffer_repeat(&writing->text, 'x', (size_t)writing->size);
    SAY("01.\n  ", 0);
    buffer_repeat(&writing->text, '^', (size_t)writing->size);
    SAY("\n", 0);
}

/* An array on a row of code, far beyond its end. */
static void outlying(Writing *writing) {
    begin_passes(writing, writing->work);
    SAY(" " PASS "N%N+::3g1+$3p3g+01.\n", writing->size, 12000);
}

const LargeProgram large_fish_programs[] = {
    {"generator", generator, 600, 3000000, 8000}, {"patcher", patcher, 4000, 100000000, 8000},
    {"crossbar", crossbar, 1000, 3000000, 1900},  {"corridor", corridor, 300, 30000000, 16000},
    {"outlying", outlying, 2000, 10000000, 4000}, {0},
};
