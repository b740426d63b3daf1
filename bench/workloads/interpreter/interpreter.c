/* Runs the Brainfuck program on the first line of its input. */
#include <stdio.h>

enum { SIZE = 1000 };

static int program[SIZE], partner[SIZE], open[SIZE], tape[SIZE];

int main(void) {
    int length = 0, depth = 0;
    for (int c; (c = getchar()) >= ' ' && length < SIZE; length++) {
        program[length] = c;
        if (c == '[') open[depth++] = length;
        if (c != ']' || !depth) continue;
        partner[length] = open[--depth];
        partner[open[depth]] = length;
    }
    for (int pc = 0, at = 0; pc < length; pc++) {
        int c = program[pc];
        if (c == '+' || c == '-') tape[at] += c == '+' ? 1 : -1;
        if (c == '>' || c == '<') at += c == '>' ? 1 : -1;
        if ((c == '[' && !tape[at]) || (c == ']' && tape[at])) pc = partner[pc];
        if (c == '.') putchar(tape[at]);
    }
    return 0;
}
