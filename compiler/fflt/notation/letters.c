/* Whitespace as people post it: S for a space, T for a tab, and L or N for a line feed. Only whole words of
 * those letters are code, so that comments can be English. */
#include "compiler/fflt/fflt.h"

/* The next run of letters outside comments, or an empty one at the end. */
static Slice take_letters(Slice *rest) {
    while (rest->length && !is_letter(*rest->bytes))
        *rest = slice_from(*rest, *rest->bytes == ';' || *rest->bytes == '#' ? slice_find(*rest, '\n') : 1);
    size_t length = 0;
    while (length < rest->length && is_letter(rest->bytes[length])) length++;
    *rest = slice_from(*rest, length);
    return (Slice){rest->bytes - length, length};
}

/* How many of the word's first letters are among these. */
static size_t span_of(Slice word, const char *letters) {
    size_t length = 0;
    while (length < word.length && strchr(letters, word.bytes[length])) length++;
    return length;
}

void fflt_find_letters(Source *source, Buffer *tokens) {
    enum { SUSPICIOUS_RUN = 3 };
    Slice text = source_program(source), word;
    const char *letters = "stln";
    for (Slice rest = text; *letters == 's' && (word = take_letters(&rest)).length;)
        if (span_of(word, "STLN") == word.length) letters = "STLN";

    buffer_repeat(tokens, ' ', text.length);
    for (Slice rest = text; (word = take_letters(&rest)).length;) {
        size_t length = span_of(word, letters);
        if (length < word.length && length >= SUSPICIOUS_RUN)
            source_warning(source, source_position(source, word.bytes),
                           "'%.*s' has other letters than S, T and L, so all of it is a comment; put a space "
                           "after the code",
                           SLICE_ARGUMENTS(slice_abridge(word)));
        for (size_t i = 0; length == word.length && i < length; i++)
            tokens->items[word.bytes + i - text.bytes] = "FLTT"[strchr(letters, word.bytes[i]) - letters];
    }
}
