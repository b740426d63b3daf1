/* S for a space, T for a tab, and L or N for a line feed. Only whole words of those letters are code, so that
 * comments can be English. Golfers put each instruction in brackets, with a comment: [S S S T N _Push_1]. */
#include "compiler/fflt/notation/notation.h"

typedef struct {
    Slice text;
    size_t at;
    bool in_brackets; /* And nothing but code has followed the [. */
    size_t closing;   /* The next ], once it has been looked for. */
    const char *unclosed;
} Scanner;

/* How many of the word's first letters are among these. */
static size_t span_of(Slice word, const char *letters) {
    size_t length = 0;
    while (length < word.length && is_among(word.bytes[length], letters)) length++;
    return length;
}

/* A comment such as _Load_heap[0]_again] has brackets of its own. The last is followed by no text. */
static size_t end_of_golfers_comment(Slice text, size_t closing) {
    enum { LONGEST_REST = 200 };
    for (size_t at = closing; at < closing + LONGEST_REST && !is_among(byte_at(text, at), " \n"); at++)
        if (text.bytes[at] == ']' && is_among(byte_at(text, at + 1), " \t\n[;#")) return at;
    return closing;
}

/* The scanner is at a _ in brackets. In [S_S_T], it only parts the letters. */
static void skip_golfers_comment(Scanner *scanner) {
    Slice text = scanner->text, rest = slice_from(text, scanner->at);
    if (scanner->closing <= scanner->at) scanner->closing = scanner->at + slice_find(rest, ']');
    rest.length = scanner->closing - scanner->at;
    scanner->in_brackets = false;
    if (!is_among(text.bytes[scanner->at - 1], " \t\n") && span_of(rest, "STLNstln_ \t\n") == rest.length)
        return;
    if (scanner->closing < text.length)
        scanner->at = end_of_golfers_comment(text, scanner->closing);
    else if (!scanner->unclosed)
        scanner->unclosed = rest.bytes;
}

/* The next run of letters outside comments, or an empty one at the end. */
static Slice take_word(Scanner *scanner) {
    Slice text = scanner->text;
    for (; scanner->at < text.length && !is_letter(text.bytes[scanner->at]); scanner->at++) {
        char byte = text.bytes[scanner->at];
        if (byte == '[' || byte == ']') scanner->in_brackets = byte == '[';
        if (byte == '_' && scanner->in_brackets) skip_golfers_comment(scanner);
        scanner->at += MAX(line_comment_length(slice_from(text, scanner->at)), 1) - 1;
    }
    size_t start = scanner->at;
    while (is_letter(byte_at(text, scanner->at))) scanner->at++;
    Slice word = slice_range(text, start, scanner->at);
    scanner->in_brackets &= span_of(word, "STLNstln") == word.length;
    return word;
}

/* No English word starts with three of our letters, or has three of them and no vowel. */
static bool is_damaged_code(Slice word) {
    enum { SUSPICIOUS = 3 };
    size_t tokens = 0, vowels = 0;
    for (size_t i = 0; i < word.length; i++) {
        tokens += is_among(word.bytes[i], "STLNstln");
        vowels += is_among(word.bytes[i], "AEIOUYaeiouy");
    }
    return span_of(word, "STLNstln") >= SUSPICIOUS || (tokens >= SUSPICIOUS && !vowels);
}

void notation_read_letters(Reading *reading) {
    Source *source = reading->source;
    const char *letters = "stln";
    Slice word;
    for (Scanner scanner = {.text = reading->text}; *letters == 's' && (word = take_word(&scanner)).length;)
        if (span_of(word, "STLN") == word.length) letters = "STLN";

    Scanner scanner = {.text = reading->text};
    while ((word = take_word(&scanner)).length) {
        size_t length = span_of(word, letters);
        if (source && length < word.length && is_damaged_code(word))
            source_error(source, source_position(source, word.bytes),
                         "'%.*s' looks like code, but has other letters than %s; put a space after the code, "
                         "or ; before a comment",
                         SLICE_ARGUMENTS(slice_abridge(word)),
                         *letters == 'S' ? "S, T, L and N" : "s, t, l and n");
        if (length < word.length) continue;
        reading->count += length;
        for (size_t i = 0; i < length; i++)
            reading_mark(reading, slice_range(word, i, i + 1),
                         "FLTT"[strchr(letters, word.bytes[i]) - letters]);
    }
    if (source && scanner.unclosed)
        source_error(source, source_position(source, scanner.unclosed), "no ] closes this comment; add one");
}
