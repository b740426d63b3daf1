#include "tests/support/generate.h"

#include <stdlib.h>

#include "common/numbers/numeral.h"
#include "tests/support/grammar.h"

enum { MOST_PIECES = 9, MOST_DEPTH = 4, FIRST_LABEL = 100 };

typedef struct {
    const Grammar *grammar;
    Random random;
    Buffer *text;
    int64_t pieces; /* How many have been begun. */
} Generator;

uint64_t program_count(void) {
    const char *count = getenv("PROPERTY_COUNT");
    return count ? strtoull(count, NULL, 10) : 300;
}

static Value random_integer(Random *random) {
    static const int64_t usual[] = {0, 1, 1, 2, 3, 5, 8, 10, 256, 70000, -1, -2, -7, -2000};
    static const int64_t edges[] = {31, 32, 53, 61, 62, 62, 63, 64, 100};
    if (random_up_to(random, 4)) return small(usual[random_up_to(random, COUNT_OF(usual) - 1)]);
    Value edge = number_power(small(2), small(edges[random_up_to(random, COUNT_OF(edges) - 1)]));
    edge = number_add(edge, small((int64_t)random_up_to(random, 2) - 1));
    return random_up_to(random, 1) ? edge : number_subtract(0, edge);
}

static void append_integer(Generator *generator, Value integer) {
    if (strcmp(generator->grammar->language, "fflt") != 0) {
        numeral_append(generator->text, integer);
        return;
    }
    Buffer bits = {0};
    numeral_append_in_base(&bits, integer, 2);
    if (*bits.items != '-') VECTOR_PUSH(*generator->text, 'F');
    VECTOR_EACH(bit, bits) VECTOR_PUSH(*generator->text, *bit == '0' ? 'F' : 'L');
    buffer_printf(generator->text, "T ");
    VECTOR_FREE(bits);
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

static Slice choose_line(Random *random, const char *const *lines) {
    size_t count = 0;
    while (lines[count]) count++;
    return slice_of(lines[random_up_to(random, count - 1)]);
}

static void expand(Generator *generator, Slice pattern, int depth, int64_t piece) {
    Random *random = &generator->random;
    for (size_t at = 0; at < pattern.length; at++) {
        char symbol = pattern.bytes[at];
        if (symbol == '#' || symbol == '^') {
            append_integer(generator,
                           symbol == '#' ? random_integer(random) : small((int64_t)random_up_to(random, 4)));
        } else if (symbol == '`') {
            size_t length = slice_find(slice_from(pattern, at + 1), '`');
            expand(generator, choose_alternative(random, slice_range(pattern, at + 1, at + 1 + length)),
                   depth, piece);
            at += length + 1;
        } else if (symbol == '~') {
            for (uint64_t count = random_up_to(random, MOST_PIECES >> depth); count && depth < MOST_DEPTH;
                 count--)
                expand(generator, choose_line(random, generator->grammar->pieces), depth + 1,
                       ++generator->pieces);
        } else if (symbol >= 1 && symbol <= MOST_RULES) {
            expand(generator, choose_line(random, generator->grammar->rules[symbol - 1]), depth, piece);
        } else if (symbol == '\7') {
            append_integer(generator, small(FIRST_LABEL + piece));
        } else {
            VECTOR_PUSH(*generator->text, pattern.bytes[at += symbol == '\\']);
        }
    }
}

void generate_program(const char *language, bool long_running, uint64_t seed, Buffer *text,
                      Dialect *dialect) {
    Generator generator = {long_running ? long_grammars : short_grammars, {seed}, text, 0};
    while (strcmp(generator.grammar->language, language) != 0) generator.grammar++;
    expand(&generator, slice_of(generator.grammar->frame), 0, 0);
    uint64_t bits = random_next(&generator.random);
    *dialect = (Dialect){.given = (unsigned)(bits & bits >> 8) & language_named(language)->family->options,
                         .values = {[DIALECT_DIVISION] = small((int64_t)((bits >> 16) % 3)),
                                    [DIALECT_SLIDE] = small((int64_t)(bits >> 24 & 1)),
                                    [DIALECT_FORMAT] = small(1)}};
    dialect->given |= language_named(language)->family->options & 1U << DIALECT_FORMAT;
    if (dialect_has(dialect, DIALECT_GOLF)) dialect->given &= ~(unsigned)RIVALS_OF_GOLF;
}
