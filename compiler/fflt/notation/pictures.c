/* The signs that editors, and our own messages, draw for a space, a tab and a line feed. */
#include "compiler/fflt/notation/notation.h"

static char token_drawn_as(Slice character) {
    static const char *const pictures[] = {"·⋅∙•␣␠⎵", "→⇥⟶↹␉»", "↵⏎↲⤶↩␊␤¶"};
    for (size_t token = 0; token < COUNT_OF(pictures); token++)
        if (slice_contains(slice_of(pictures[token]), character)) return "FLT"[token];
    return 0;
}

void notation_read_pictures(Reading *reading) {
    for (Slice rest = reading->text; rest.length;) {
        Slice character = rest;
        size_t comment = line_comment_length(rest);
        rest = slice_from(rest, comment);
        if (comment || utf8_take(&rest) < 0x80) continue;
        character.length -= rest.length;
        char token = token_drawn_as(character);
        if (token) reading_mark(reading, character, token);
        reading->count += token != 0;
    }
}
