/* Tells pseudo-code from prose. */
#include "common/numbers/numeral.h"
#include "compiler/literal.h"
#include "compiler/wordy/wordy.h"

typedef struct {
    size_t words, known, names;
    size_t in_capitals; /* Of the names. */
    bool starts_with_name, has_full_stop;
    bool has_sentence, ends_in_sentence;
    Slice first_unknown;
    WordyCommand before_unknown;
} Census;

/* A closing quote may follow. */
static bool may_end_sentence(Slice word) {
    return *word.bytes != '"' &&
           MIN(slice_find(word, '.'), MIN(slice_find(word, '!'), slice_find(word, '?'))) < word.length;
}

static Census take_census(Slice rest) {
    Census census = {.before_unknown = WORDY_NOP};
    size_t stand_ins = 0, parentheses = 0;
    for (Slice word; (word = wordy_take_word(&rest)).length;) {
        bool is_parenthesis = *word.bytes == '(' || *word.bytes == ')';
        parentheses += is_parenthesis;
        if (is_parenthesis) continue;
        WordyCommand command = wordy_command_named(word);
        bool is_name = command != WORDY_NUMBER, known = is_name || numeral_is_integer(word),
             stands_in = wordy_stands_for_number(word);
        census.starts_with_name |= is_name && !census.words;
        census.words++;
        census.names += is_name;
        census.in_capitals += is_name && slice_equals(word, wordy_spellings[command].name);
        census.known += known;
        stand_ins += stands_in;
        census.has_full_stop |= word.bytes[word.length - 1] == '.' || word.bytes[word.length - 1] == '!';
        census.ends_in_sentence = !known && !stands_in && may_end_sentence(word);
        census.has_sentence |= census.ends_in_sentence;
        if (!known && !stands_in && !census.first_unknown.length) census.first_unknown = word;
        if (!census.first_unknown.length) census.before_unknown = command;
        rest = slice_trim_start(rest);
        if (command == WORDY_OUTCHAR && slice_starts_with(rest, "\"")) take_quoted_text(&rest, NULL);
    }
    /* A sentence can have these too. */
    if (census.has_full_stop)
        census.words += parentheses;
    else
        census.known += stand_ins;
    return census;
}

static bool is_pseudo_code(Census census) {
    return census.starts_with_name && 4 * census.known >= 3 * census.words;
}

/* English has "and", "or" and "not" too, but not so many of them, and it has sentences. */
static bool resembles_pseudo_code(Census census) {
    if (census.in_capitals && (!census.ends_in_sentence || 2 * census.known >= census.words)) return true;
    bool has_slip = wordy_nearest_command(census.first_unknown).nearest.length;
    return (census.names || (has_slip && census.known)) && !census.has_sentence &&
           (census.starts_with_name || 3 * census.known >= census.words);
}

static void refuse_as_ambiguous(Source *source, const Census *census) {
    Slice word = census->first_unknown;
    source_error(source, source_position(source, word.length ? word.bytes : source_program(source).bytes),
                 "this is nearly pseudo-code (--lang=wordy-pseudo or wordy-prose says which it is), but ");
    if (!word.length) {
        source_advise(source, "it does not start with an instruction");
        return;
    }
    source_advise(source, "'%.*s' is neither an instruction nor an integer",
                  SLICE_ARGUMENTS(slice_abridge(word)));
    wordy_suggest(source, word, census->before_unknown);
}

void wordy_parse(Job *job, Tokens *tokens) {
    Source *source = &job->source;
    int form = job->language->form;
    Census census = form == FORM_EITHER ? take_census(source_program(source)) : (Census){0};
    if (form == FORM_PSEUDO || is_pseudo_code(census)) {
        wordy_read_pseudo_code(source, tokens);
    } else if (resembles_pseudo_code(census)) {
        refuse_as_ambiguous(source, &census);
    } else {
        wordy_read_prose(source, tokens);
    }
    wordy_list_symbols(source, tokens);
}
