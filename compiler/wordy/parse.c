/* Reads pseudo-code, and tells it from prose. */
#include "common/numeral.h"
#include "common/options.h"
#include "compiler/wordy/wordy.h"

const WordySpelling wordy_spellings[] = {
    [WORDY_ASSIGN] = {"ASSIGN", 13, 7, 2},    [WORDY_VALUE] = {"VALUE", 2, 3, 1},
    [WORDY_LITERAL] = {"LITERAL", 0, 1, 1},   [WORDY_LABEL] = {"LABEL", 2, 1, 1},
    [WORDY_GOTO] = {"GOTO", 1, 1, 1},         [WORDY_ADD] = {"ADD", 1, 2, 2},
    [WORDY_SUBTRACT] = {"SUBTRACT", 5, 9, 2}, [WORDY_MULTIPLY] = {"MULTIPLY", 3, 4, 2},
    [WORDY_DIVIDE] = {"DIVIDE", 4, 1, 2},     [WORDY_MODULO] = {"MODULO", 1, 4, 2},
    [WORDY_ABS] = {"ABS", 2, 9, 1},           [WORDY_EQUAL] = {"EQUAL?", 1, 5, 2},
    [WORDY_LESS] = {"LESS?", 7, 3, 2},        [WORDY_GREATER] = {"GREATER?", 9, 5, 2},
    [WORDY_OR] = {"OR", 11, 17, 2},           [WORDY_AND] = {"AND", 13, 3, 2},
    [WORDY_NOT] = {"NOT", 5, 13, 1},          [WORDY_INNUM] = {"INNUM", 4, 7, 0},
    [WORDY_INCHAR] = {"INCHAR", 5, 2, 0},     [WORDY_OUTNUM] = {"OUTNUM", 15, 14, 1},
    [WORDY_OUTCHAR] = {"OUTCHAR", 3, 7, 1},   [WORDY_RAND] = {"RAND", 1, 0, 1},
    [WORDY_EXIT] = {"EXIT", 5, 3, 0},         [WORDY_NOP] = {"NOP", 3, 1, 0},
    [WORDY_NUMBER] = {"", 0, 0, 0},
};

/* The next word outside comments, or an empty one at the end. */
static Slice take_word(Slice *rest) {
    for (*rest = slice_trim_start(*rest); slice_starts_with(*rest, ";"); *rest = slice_trim_start(*rest))
        slice_take_line(rest);
    return slice_take_word(rest, ';');
}

/* WORDY_NUMBER if the word is no instruction's name. */
static WordyCommand command_named(Slice word) {
    WordyCommand command = 0;
    while (command < WORDY_NUMBER && ((*word.bytes & ~0x20) != *wordy_spellings[command].name ||
                                      !slice_equals_any_case(word, wordy_spellings[command].name)))
        command++;
    return command;
}

static bool looks_like_pseudo_code(Slice rest) {
    size_t words = 0, known = 0;
    for (Slice word; (word = take_word(&rest)).length; words++) {
        bool is_name = command_named(word) != WORDY_NUMBER;
        if (!words && !is_name) return false;
        known += is_name || numeral_is_integer(word);
    }
    return words && 4 * known >= 3 * words;
}

static void report_unknown(Source *source, Position position, Slice word) {
    Suggestion suggestion = {.word = word};
    for (WordyCommand command = 0; command < WORDY_NUMBER; command++)
        suggestion_offer(&suggestion, wordy_spellings[command].name);
    Buffer hint = {0};
    suggestion_append(&hint, &suggestion, "");
    source_error(source, position, "'%.*s' is neither an instruction nor an integer%s",
                 SLICE_ARGUMENTS(slice_abridge(word)),
                 hint.count ? buffer_string(&hint) : "; for prose, use --lang=wordy-prose");
    VECTOR_FREE(hint);
}

static void read_pseudo_code(Source *source, Tokens *tokens) {
    for (Slice rest = source_program(source), word; (word = take_word(&rest)).length;) {
        Token token = {command_named(word), source_position(source, word.bytes), 0};
        if (token.command == WORDY_NUMBER && !numeral_parse_integer(word, false, &token.number))
            report_unknown(source, token.position, word);
        if (token.command != WORDY_NUMBER && awaits_number(tokens))
            source_error(source, token.position, "LITERAL needs an integer, not %s",
                         wordy_spellings[token.command].name);
        VECTOR_PUSH(*tokens, token);
    }
}

void wordy_parse(Job *job, Tokens *tokens) {
    int form = job->language->form;
    bool pseudo =
        form == FORM_PSEUDO || (form == FORM_EITHER && looks_like_pseudo_code(source_program(&job->source)));
    (pseudo ? read_pseudo_code : wordy_read_prose)(&job->source, tokens);
}
