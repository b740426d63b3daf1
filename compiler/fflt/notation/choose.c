/* Finds which notation a text is in, by trying each. */
#include "compiler/fflt/notation/notation.h"

typedef void Notation(Reading *reading);

/* Without a line feed there is no program. Letters count double, since a text in letters may well explain
 * itself in names, while the reverse is rare. */
static Notation *likeliest_notation(Slice text, size_t *count) {
    static Notation *const notations[] = {notation_read_letters, notation_read_names, notation_read_pictures};
    size_t best = 0, best_score = 0;
    for (size_t i = 0; i < COUNT_OF(notations); i++) {
        Reading reading = {.text = text};
        notations[i](&reading);
        size_t score = reading.has_line_feed ? reading.count * (i ? 1 : 2) : 0;
        if (i && score <= best_score) continue;
        best = i;
        best_score = score;
        *count = reading.count;
    }
    return notations[best];
}

void fflt_read_notation(Source *source, Buffer *tokens) {
    Slice text = source_program(source);
    buffer_repeat(tokens, ' ', text.length);
    Reading reading = {text, source, .tokens = tokens->items};
    likeliest_notation(text, &(size_t){0})(&reading);
    notation_check_prose(&reading);
}

bool fflt_is_named_or_drawn(Slice text) {
    enum { SHORTEST_OUTPUT = 8, BYTES_FOR_EACH = 40 };
    size_t count = 0;
    return likeliest_notation(text, &count) != notation_read_letters && count >= SHORTEST_OUTPUT &&
           count >= text.length / BYTES_FOR_EACH;
}
