#include "bench/large/shorthand.h"

#include <stdlib.h>
#include <string.h>

static void write_bits(Buffer *out, long long number) {
    VECTOR_PUSH(*out, number < 0 ? 'L' : 'F');
    for (int bit = 63 - __builtin_clzll((uint64_t)llabs(number) | 1); bit >= 0; bit--)
        VECTOR_PUSH(*out, llabs(number) >> bit & 1 ? 'L' : 'F');
    VECTOR_PUSH(*out, 'T');
}

/* A word is a number to push, or one of these signs. After the first eight comes a number, or for a label a
 * letter and perhaps a number. */
static void write_word(Buffer *out, const char *word) {
    static const char signs[] = "@=^:!>?<+_*/%dsxLSRNE";
    static const char *const tokens[] = {"FF",  "FF",   "FLF",  "TFF",  "TFL",  "TFT",  "TLF",
                                         "TLL", "LFFF", "LFFL", "LFFT", "LFLF", "LFLL", "FTF",
                                         "FTL", "FTT",  "LLL",  "LLF",  "TLT",  "LTFL", "TTT"};
    const char *sign = strchr(signs, *word);
    buffer_append(out, slice_of(sign ? tokens[sign - signs] : "FF"));
    if (!sign || sign < signs + 3)
        write_bits(out, strtoll(word + (sign != NULL), NULL, 10));
    else if (word[1])
        write_bits(out, strtoll(word + 2, NULL, 10) * 26 + (word[1] - 'a'));
    buffer_append(out, slice_of(*word == '@' ? "LLL\n" : *word == '=' ? "FTLLLF\n" : "\n"));
}

void spell(Writing *writing, const char *format, ...) {
    Buffer words = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&words, format, arguments);
    va_end(arguments);
    for (char *rest = words.items, *word; (word = strsep(&rest, " "));) write_word(&writing->text, word);
    VECTOR_FREE(words);
}

void begin_passes(Writing *writing, int passes) {
    spell(writing, "1 =1 %d =0 :z", MAX(passes, 1));
}

void end_passes(Writing *writing) {
    spell(writing, "@0 1 _ d =0 ?y >z :y @2 N E");
}

void bisect(Writing *writing, char letter, int from, int to) {
    int middle = (from + to) / 2;
    if (middle == from) {
        spell(writing, ">%c%d", letter, from);
        return;
    }
    spell(writing, "d %d _ <b%d", middle, middle);
    bisect(writing, letter, middle, to);
    spell(writing, ":b%d", middle);
    bisect(writing, letter, from, middle);
}
