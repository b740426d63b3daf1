/* A program as a C compiler would write it, for a machine of 24 bits whose registers are the cells 3 to 6 and
 * whose memory starts at cell 8. */
#include "bench/large/shorthand.h"

enum { CELL_A = 3, CELL_B, CELL_STACK, CELL_FRAME, WORD_RANGE = 1 << 24, LOCALS = 4 };

static void add_to_register(Writing *writing, int to, int from, int amount) {
    spell(writing, "%d @%d %d + %d + %d %% S", to, from, (amount + WORD_RANGE) % WORD_RANGE, WORD_RANGE,
          WORD_RANGE);
}

static void push_register(Writing *writing, int cell) {
    add_to_register(writing, CELL_STACK, CELL_STACK, -1);
    spell(writing, "@%d 8 + @%d S", CELL_STACK, cell);
}

static void pop_register(Writing *writing, int cell) {
    spell(writing, "%d @%d 8 + L S", cell, CELL_STACK);
    add_to_register(writing, CELL_STACK, CELL_STACK, 1);
}

/* Adds a local or a global variable to A, and stores the sum in a local. */
static void write_statement(Writing *writing) {
    push_register(writing, CELL_A);
    add_to_register(writing, CELL_B, CELL_FRAME, -1 - any_below(writing, LOCALS));
    if (!any_below(writing, 4)) spell(writing, "%d =%d", any_below(writing, 1000), CELL_B);
    spell(writing, "%d @%d 8 + L S", CELL_B, CELL_B);
    pop_register(writing, CELL_A);
    spell(writing, "%d @%d @%d + 1 + %d %% S", CELL_A, CELL_A, CELL_B, WORD_RANGE);
    add_to_register(writing, CELL_B, CELL_FRAME, -1 - any_below(writing, LOCALS));
    spell(writing, "@%d 8 + @%d S", CELL_B, CELL_A);
}

static void write_call(Writing *writing, int function, int *sites) {
    spell(writing, "%d =%d", *sites, CELL_B);
    push_register(writing, CELL_B);
    spell(writing, ">f%d :c%d", function, (*sites)++);
}

/* Frames are in memory, and every return goes through one search, so the whole program is one loop. Four
 * functions in five are called only when a test succeeds that never does. */
void write_compiled(Writing *writing) {
    enum { WARM_SHARE = 5, CALLS_IN_PASS = 31 };
    int warm = writing->size / WARM_SHARE, sites = 0;
    begin_passes(writing, writing->work / MIN(warm, CALLS_IN_PASS) / (warm / CALLS_IN_PASS + 1));
    for (int i = 0; i <= warm / CALLS_IN_PASS; i++) write_call(writing, i, &sites);
    spell(writing, "@%d =2", CELL_A);
    end_passes(writing);
    for (int i = 0, roots = warm / CALLS_IN_PASS + 1; i < writing->size; i++) {
        spell(writing, ":f%d", i);
        push_register(writing, CELL_FRAME);
        spell(writing, "@%d =%d", CELL_STACK, CELL_FRAME);
        add_to_register(writing, CELL_STACK, CELL_STACK, -LOCALS);
        for (int child = 2 * i + roots; child < 2 * i + roots + 2; child++) {
            write_statement(writing);
            spell(writing, "@%d %d _ <a%d", CELL_A, WORD_RANGE / 16, child);
            write_statement(writing);
            spell(writing, ":a%d", child);
            if (child < warm) write_call(writing, child, &sites);
        }
        spell(writing, "@%d %d _ <d%d", CELL_A, WORD_RANGE, i);
        for (int cold = 0; cold < WARM_SHARE - 1 && i < warm; cold++)
            write_call(writing, warm + cold * warm + i, &sites);
        spell(writing, ":d%d @%d =%d", i, CELL_FRAME, CELL_STACK);
        pop_register(writing, CELL_FRAME);
        pop_register(writing, CELL_B);
        spell(writing, "@%d >r", CELL_B);
    }
    spell(writing, ":r");
    bisect(writing, 'e', 0, sites);
    for (int site = 0; site < sites; site++) spell(writing, ":e%d x >c%d", site, site);
}
