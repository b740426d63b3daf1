/* Reads pseudo-code, and tells it from prose. */
#include "common/base/suggestion.h"
#include "common/numbers/numeral.h"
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

Buffer *wordy_gloss(Source *source, const Token *token, Position end) {
    Buffer *out = gloss_begin(&source->glosses, GLOSS_INSTRUCTION, token->position, end);
    if (out && token->command == WORDY_NUMBER) numeral_append_abridged(out, token->number);
    if (out) buffer_append(out, slice_of(wordy_spellings[token->command].name));
    return out;
}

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

typedef struct {
    size_t words, known, names;
    size_t in_capitals; /* Of the names. */
    bool starts_with_name, has_full_stop;
    Slice first_unknown;
} Census;

static Census take_census(Slice rest) {
    Census census = {0};
    for (Slice word; (word = take_word(&rest)).length; census.words++) {
        WordyCommand command = command_named(word);
        bool is_name = command != WORDY_NUMBER, known = is_name || numeral_is_integer(word);
        census.starts_with_name |= is_name && !census.words;
        census.names += is_name;
        census.in_capitals += is_name && slice_equals(word, wordy_spellings[command].name);
        census.known += known;
        census.has_full_stop |= word.bytes[word.length - 1] == '.' || word.bytes[word.length - 1] == '!';
        if (!known && !census.first_unknown.length) census.first_unknown = word;
    }
    return census;
}

static bool is_pseudo_code(Census census) {
    return census.starts_with_name && 4 * census.known >= 3 * census.words;
}

/* English has "and", "or" and "not" too, but not so many of them, and it has sentences. */
static bool resembles_pseudo_code(Census census) {
    if (census.has_full_stop) return census.in_capitals && 2 * census.known >= census.words;
    return census.names && (census.in_capitals ? 4 : 3) * census.known >= census.words;
}

/* Appends the name that was probably meant, if any. */
static void append_suggestion(Buffer *out, Slice word) {
    Suggestion suggestion = {.word = word};
    for (WordyCommand command = 0; command < WORDY_NUMBER; command++)
        suggestion_offer(&suggestion, wordy_spellings[command].name);
    suggestion_append(out, &suggestion, "");
}

static void report_unknown(Source *source, Position position, Slice word) {
    Buffer hint = {0};
    append_suggestion(&hint, word);
    source_error(source, position, "'%.*s' is neither an instruction nor an integer%s",
                 SLICE_ARGUMENTS(slice_abridge(word)),
                 hint.count ? buffer_string(&hint) : "; for prose, use --lang=wordy-prose");
    VECTOR_FREE(hint);
}

static void warn_of_prose(Source *source, Slice word) {
    Buffer reason = {0};
    if (word.length) {
        buffer_printf(&reason, "'%.*s' is neither an instruction nor an integer",
                      SLICE_ARGUMENTS(slice_abridge(word)));
        append_suggestion(&reason, word);
    } else {
        buffer_printf(&reason, "it does not start with an instruction");
    }
    source_warning(
        source, word.length ? source_position(source, word.bytes) : (Position){0},
        "this looks like pseudo-code, but is read as prose (--lang=wordy-pseudo or wordy-prose settles "
        "which): %s",
        buffer_string(&reason));
    VECTOR_FREE(reason);
}

static void read_pseudo_code(Source *source, Tokens *tokens) {
    for (Slice rest = source_program(source), word; (word = take_word(&rest)).length;) {
        Token token = {command_named(word), source_position(source, word.bytes), 0};
        if (token.command == WORDY_NUMBER && !numeral_parse_integer(word, false, &token.number))
            report_unknown(source, token.position, word);
        if (token.command != WORDY_NUMBER && awaits_number(tokens))
            source_error(source, token.position, "LITERAL needs an integer, not %s",
                         wordy_spellings[token.command].name);
        wordy_gloss(source, &token, source_position(source, rest.bytes));
        VECTOR_PUSH(*tokens, token);
    }
}

void wordy_parse(Job *job, Tokens *tokens) {
    Source *source = &job->source;
    int form = job->language->form;
    Census census = form == FORM_EITHER ? take_census(source_program(source)) : (Census){0};
    if (form == FORM_PSEUDO || is_pseudo_code(census)) {
        read_pseudo_code(source, tokens);
        return;
    }
    if (resembles_pseudo_code(census)) warn_of_prose(source, census.first_unknown);
    wordy_read_prose(source, tokens);
}
