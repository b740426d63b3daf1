/* A program is a frame, with pieces chosen at random where it has a `~`. In both, and in rules, these stand
 * for:
 *
 *     #  an integer     ^  a digit from 0 to 4     `a|b|c`  one of those     ~  some pieces
 *     \1 to \6  one line of that rule              \7  a number that is this piece's own, for its labels
 *
 * and a backslash takes the next character as it is. FFLT gets its numbers in its own spelling. */
#pragma once

enum { GRAMMAR_COUNT = 6, MOST_RULES = 6 };

typedef struct {
    const char *language, *frame;
    const char *pieces[40];
    const char *rules[MOST_RULES][24];
} Grammar;

extern const Grammar short_grammars[GRAMMAR_COUNT], long_grammars[GRAMMAR_COUNT];
