/* Refuses a token in the middle of a comment, such as the N of "push N, the count" or the s of "it's". */
#include "compiler/fflt/notation/notation.h"

enum { SHORTEST_INSTRUCTION = 3 };

/* Tokens with nothing between them, or with `joined` at most one space. */
typedef struct {
    size_t start, end, count;
} Run;

static bool is_code(const Reading *reading, size_t at) {
    return at < reading->text.length && reading->tokens[at] != ' ';
}

static bool is_prose(const Reading *reading, size_t at) {
    return is_letter(byte_at(reading->text, at)) && !is_code(reading, at);
}

static Run run_at(const Reading *reading, size_t start, bool joined) {
    Run run = {start, start, 0};
    while (is_code(reading, run.end) ||
           (joined && byte_at(reading->text, run.end) == ' ' && is_code(reading, run.end + 1))) {
        run.count += is_code(reading, run.end) && reading->tokens[run.end] != TOKEN_CONTINUES;
        run.end++;
    }
    return run;
}

/* As in we'll, 1st, N's and N-1. */
static bool is_part_of_word(const Reading *reading, Run word) {
    Slice text = reading->text;
    char before = byte_at(text, word.start - 1), after = byte_at(text, word.end);
    if (word.count >= SHORTEST_INSTRUCTION || word.end - word.start > word.count) return false;
    if (word.start > strlen("’") && slice_starts_with(slice_from(text, word.start - strlen("’")), "’"))
        return is_prose(reading, word.start - strlen("’") - 1);
    if (is_among(before, "'-_/") && is_prose(reading, word.start - 2)) return true;
    if (is_digit(before) && slice_equals(slice_range(text, word.start, word.end), "st")) return true;
    return word.count == 1 && is_among(after, "'-+*/=<>") &&
           (is_prose(reading, word.end + 1) || is_digit(byte_at(text, word.end + 1)));
}

/* `follows_instruction` is whether a whole one comes before it on its line. */
static bool is_word_of_sentence(const Reading *reading, Run run, bool follows_instruction) {
    Slice text = reading->text;
    if (run.count >= SHORTEST_INSTRUCTION) return false;
    bool is_quoted = is_among(byte_at(text, run.start - 1), "(\"'`");
    size_t before = run.start - 1 - is_quoted, after = run.end + is_among(byte_at(text, run.end), ",'\"`");
    bool leads_to_prose = byte_at(text, after) == ' ' && is_prose(reading, after + 1);
    if (byte_at(text, before) == ' ') {
        before -= 1 + (byte_at(text, before - 1) == ',');
        if (is_prose(reading, before) ||
            (leads_to_prose && is_digit(byte_at(text, before)) && follows_instruction))
            return true;
    }
    return leads_to_prose && (is_quoted || (follows_instruction && run.count == 1));
}

void notation_check_prose(const Reading *reading) {
    Slice text = reading->text;
    Run run = {0};
    for (size_t at = 0; at < text.length; at++) {
        if (text.bytes[at] == '\n') run.count = 0;
        if (!is_code(reading, at)) continue;
        Run word = run_at(reading, at, false);
        bool is_suspect = is_part_of_word(reading, word);
        if (at >= run.end) {
            bool follows_instruction = run.count >= SHORTEST_INSTRUCTION;
            run = run_at(reading, at, true);
            is_suspect |= is_word_of_sentence(reading, run, follows_instruction);
        }
        at = word.end - 1;
        if (!is_suspect) continue;
        source_error(reading->source, source_position(reading->source, text.bytes + word.start),
                     "'%.*s' is a token, but seems part of a comment; put ; before the comment",
                     SLICE_ARGUMENTS(slice_abridge(slice_range(text, word.start, word.end))));
        /* One error to a line is enough. */
        at += slice_find(slice_from(text, word.end), '\n');
    }
}
