/* Cell 0 counts passes, 1 is a random generator, and 2 is the result. No value is ever negative when divided,
 * so each program means the same as Whitespace. */
#include "bench/large/shorthand.h"

#define DRAW "@1 48271 * 2147483647 %% d =1"

/* Many small functions that share a branchy helper. */
static void functions(Writing *writing) {
    begin_passes(writing, writing->work / writing->size);
    for (int i = 0; i < writing->size; i++) spell(writing, "!f%d", i);
    end_passes(writing);
    for (int i = 0; i < writing->size; i++)
        spell(writing, ":f%d " DRAW " 4 %% ?g%d %d !h :g%d @%d !h R", i, i, any_below(writing, 500), i,
              i % 3);
    spell(writing, ":h d 8 %% ?i 5 * :i @2 + 99991 %% =2 R");
}

/* A long run of calls to one function, which puts two cells in order. */
static void exchanges(Writing *writing) {
    begin_passes(writing, writing->work / writing->size);
    for (int cell = 10; cell < 74; cell++) spell(writing, DRAW " =%d", cell);
    for (int i = 0; i < writing->size; i++)
        spell(writing, "%d %d !o", 10 + any_below(writing, 32), 42 + any_below(writing, 32));
    spell(writing, "@2 @20 + =2");
    end_passes(writing);
    spell(writing, ":o ^1 L ^1 L _ <p ^1 L ^2 ^2 L S S x R :p x x R");
}

static void automaton(Writing *writing) {
    spell(writing, "1 =1 %d =0", writing->work);
    for (int i = 0; i < writing->size; i++) {
        int one = any_below(writing, writing->size), other = any_below(writing, writing->size);
        spell(writing, ":s%d @0 1 _ d =0 ?e @2 %d + =2 " DRAW " 3 %% ?s%d >s%d", i, i, one, other);
    }
    spell(writing, ":e @2 N E");
}

/* One loop with thousands of conditions, and so more ways through it than atoms. */
static void conditions(Writing *writing) {
    begin_passes(writing, writing->work / writing->size);
    for (int i = 0; i < writing->size; i++)
        spell(writing, DRAW " %d %% ?a%d @2 %d + =2 :a%d", 2 + any_below(writing, 8), i, i, i);
    end_passes(writing);
}

static void straight(Writing *writing) {
    begin_passes(writing, writing->work / writing->size);
    for (int i = 0; i < writing->size; i++) {
        int from = 2 + any_below(writing, 100), to = 2 + any_below(writing, 100);
        spell(writing, "@%d @%d + %d + 32749 %% =%d", from, to, i, to);
    }
    end_passes(writing);
}

/* What a compiler makes of computed jumps: every block returns to one search for the next. */
static void dispatcher(Writing *writing) {
    spell(writing, "%d =0 0 :z @0 1 _ d =0 ?e", writing->work);
    bisect(writing, 'c', 0, writing->size);
    for (int i = 0; i < writing->size; i++)
        spell(writing, ":c%d @2 + =2 %d >z", i, (i + 1 + any_below(writing, 5)) % writing->size);
    spell(writing, ":e @2 N E");
}

/* One straight run of code that is entered at every step. */
static void ladder(Writing *writing) {
    begin_passes(writing, 2 * (writing->work / writing->size));
    spell(writing, DRAW " %d %%", writing->size);
    bisect(writing, 'c', 0, writing->size);
    for (int i = 0; i < writing->size; i++) spell(writing, ":c%d @2 %d + =2", i, i % 7);
    spell(writing, "x");
    end_passes(writing);
}

/* Functions in layers, each of which calls two of the next. Inlined, that would be exponential. */
static void layers(Writing *writing) {
    enum { LAYERS = 12 };
    int width = writing->size / LAYERS;
    begin_passes(writing, writing->work / width >> LAYERS);
    for (int i = 0; i < width; i++) spell(writing, "!f%d", i);
    end_passes(writing);
    for (int i = 0; i < width * LAYERS; i++) {
        int next = (i / width + 1) * width, one = next + any_below(writing, width),
            other = next + any_below(writing, width);
        spell(writing, ":f%d @2 %d + =2", i, i % 9);
        if (i / width + 1 < LAYERS) spell(writing, "!f%d !f%d", one, other);
        spell(writing, "R");
    }
}

/* The same, but each function draws a bit to decide whether it calls one or two. */
static void calls(Writing *writing) {
    enum { LAYERS = 10, CALLS_IN_PASS = 113 };
    int width = writing->size / LAYERS;
    begin_passes(writing, writing->work / width / CALLS_IN_PASS);
    for (int i = 0; i < width; i++) spell(writing, "!f%d", i);
    end_passes(writing);
    for (int i = 0; i < width * LAYERS; i++) {
        int next = (i / width + 1) * width, one = next + any_below(writing, width),
            other = next + any_below(writing, width);
        spell(writing, ":f%d @2 %d + =2 " DRAW " 2 %% ?g%d", i, i % 9, i);
        if (i / width + 1 < LAYERS)
            spell(writing, "!f%d :g%d !f%d R", one, i, other);
        else
            spell(writing, "@2 1 + =2 :g%d R", i);
    }
}

/* Counts primes, with the candidate and the divisor both on the stack. */
static void trial_division(Writing *writing) {
    int last = 3;
    while ((int64_t)last * last / 16 < writing->work) last += 2;
    spell(writing, "%d :n 3 :a ^1 ^1 _ ?p ^1 ^1 %% ?c 2 + >a :p @2 1 + =2 :c x 2 _ d 2 _ <e >n :e @2 N E",
          last);
}

/* Much code that runs a few dozen times, and then a small loop that deserves all that the translator can do.
 */
static void phases(Writing *writing) {
    begin_passes(writing, 40);
    for (int i = 0; i < writing->size; i++) spell(writing, DRAW " 2 %% ?a%d %d !h :a%d", i, i, i);
    spell(writing, "@0 1 _ d =0 ?w >z :w %d =0 :v @0 !h @0 3 + !h @0 1 _ d =0 ?u >v :u @2 N E",
          writing->work);
    spell(writing, ":h d 4 %% ?i 1 + :i @2 + =2 R");
}

/* Products of 76 bits, each reduced at once. The plain interpreter wraps, which the modulus hides. */
static void wide_products(Writing *writing) {
    begin_passes(writing, writing->work);
    spell(writing, "@2 68909602461 * 7 + 1099511627776 %% =2");
    end_passes(writing);
}

/* An array and its variables, far from the origin. */
static void distant(Writing *writing) {
    begin_passes(writing, writing->work / writing->size);
    spell(writing,
          "%d =9000000 :a @9000000 30000000 + d d L @0 + S L @2 + =2 @9000000 1 _ d =9000000 ?b >a :b",
          writing->size);
    end_passes(writing);
}

const LargeProgram large_fflt_programs[] = {
    {"functions", functions, 1000, 6000000, 0},
    {"exchanges", exchanges, 1500, 16000000, 0},
    {"automaton", automaton, 3000, 8000000, 0},
    {"conditions", conditions, 3000, 12000000, 0},
    {"straight", straight, 10000, 40000000, 0},
    {"dispatcher", dispatcher, 4000, 8000000, 0},
    {"ladder", ladder, 3000, 100000000, 0},
    {"layers", layers, 3000, 60000000, 0},
    {"phases", phases, 10000, 20000000, 0},
    {"wide_products", wide_products, 1, 30000000, 0},
    {"distant", distant, 1000000, 30000000, 3000000},
    {"calls", calls, 2000, 10000000, 0},
    {"compiled", write_compiled, 300, 3000000, 0},
    {"trial_division", trial_division, 1, 130000000, 0},
    {0},
};
