#include "common/base/suggestion.h"
#include "common/numbers/numeral.h"
#include "compiler/literal.h"
#include "compiler/wordy/wordy.h"

static bool is_parenthesis(char byte) {
    return byte == '(' || byte == ')';
}

static bool starts_comment(char byte) {
    return byte == ';' || byte == '#';
}

Slice wordy_take_word(Slice *rest) {
    for (*rest = slice_trim_start(*rest); rest->length && starts_comment(*rest->bytes);
         *rest = slice_trim_start(*rest))
        slice_take_line(rest);
    const char *start = rest->bytes;
    if (rest->length && is_parenthesis(*start)) {
        utf8_take(rest);
    } else {
        if (rest->length > 1 && *start == '\'' && start[1] != '\n') take_quoted_character(rest);
        for (Slice ahead = *rest; ahead.length && !is_parenthesis(*ahead.bytes) &&
                                  !starts_comment(*ahead.bytes) && !is_space(utf8_take(&ahead));)
            *rest = ahead;
    }
    return (Slice){start, (size_t)(rest->bytes - start)};
}

WordyCommand wordy_command_named(Slice word) {
    WordyCommand command = 0;
    while (command < WORDY_NUMBER && ((*word.bytes & ~0x20) != *wordy_spellings[command].name ||
                                      !slice_equals_any_case(word, wordy_spellings[command].name)))
        command++;
    return command;
}

static bool is_bare_name(Slice word) {
    for (size_t i = 0; i < word.length; i++)
        if (!is_letter(word.bytes[i]) && !is_digit(word.bytes[i]) && word.bytes[i] != '_' &&
            !(word.bytes[i] & 0x80))
            return false;
    return word.length;
}

static bool is_name(Slice word) {
    return slice_starts_with(word, "$") && is_bare_name(slice_from(word, 1));
}

/* -1 if the word is not one. */
static int32_t character_of(Slice word) {
    int32_t character = take_quoted_character(&word);
    return word.length ? -1 : character;
}

bool wordy_stands_for_number(Slice word) {
    return is_name(word) || character_of(word) >= 0;
}

Suggestion wordy_nearest_command(Slice word) {
    Suggestion suggestion = {.word = word};
    for (WordyCommand command = 0; command < WORDY_NUMBER; command++)
        suggestion_offer(&suggestion, wordy_spellings[command].name);
    return suggestion;
}

bool wordy_suggest(Source *source, Slice word, WordyCommand before) {
    if (!source->kept_last) return false;
    Suggestion suggestion = wordy_nearest_command(word);
    bool may_be_name = is_bare_name(word) && !is_digit(*word.bytes), is_id = wordy_takes_id(before);
    /* After GOTO, VALU is a slip for VALUE, but `valu` is as likely a name. */
    bool is_slip = suggestion.nearest.length && (!is_id || !(word.bytes[word.length - 1] & 0x20));
    if (is_slip || !may_be_name) {
        source_suggest(source, &suggestion);
        return suggestion.nearest.length;
    }
    source_advise(source,
                  is_id ? "; a name starts with $, so write $%.*s"
                        : "; for what a variable holds, write (VALUE $%.*s)",
                  SLICE_ARGUMENTS(slice_abridge(word)));
    source_offer(source, word, is_id ? "$%.*s" : "(VALUE $%.*s)", SLICE_ARGUMENTS(word));
    return true;
}

static void report_unknown(Source *source, Position position, Slice word, const Tokens *tokens) {
    bool has_instruction = tokens->count && tokens->items->command != WORDY_NUMBER;
    source_error(source, position, "'%.*s' is neither an instruction nor an integer",
                 SLICE_ARGUMENTS(slice_abridge(word)));
    bool has_cure = wordy_suggest(source, word, tokens->count ? VECTOR_LAST(*tokens).command : WORDY_NOP);
    if (*word.bytes == '\'' || *word.bytes == '"')
        source_advise(source, "; one character goes in single quotes, and a string after OUTCHAR");
    else if (!has_cure || !has_instruction)
        source_advise(source, "; for prose use --lang=wordy-prose");
}

static Token read_token(Source *source, Tokens *tokens, Slice word) {
    Token token = {wordy_command_named(word), .position = source_position(source, word.bytes)};
    if (token.command != WORDY_NUMBER) {
        if (awaits_number(tokens))
            source_error(source, token.position, "LITERAL needs an integer, not %s",
                         wordy_spellings[token.command].name);
    } else if (is_name(word)) {
        token.name = 1 + names_intern(&tokens->names, word);
    } else if (character_of(word) >= 0) {
        token.number = small(character_of(word));
    } else if (!numeral_parse_integer(word, false, &token.number)) {
        report_unknown(source, token.position, word, tokens);
    }
    return token;
}

/* Parentheses that are open. They must hold exactly one whole expression. */
typedef struct {
    Position position;
    size_t first; /* Their first token. */
    size_t owed;  /* How many expressions they still need. */
    bool is_wrong;
} Group;

typedef VECTOR(Group) Groups;

/* Counts one more token or group, which itself needs `arity` expressions. */
static void supply(Source *source, const Tokens *tokens, Groups *groups, Position position, int arity) {
    if (!groups->count) return;
    Group *group = &VECTOR_LAST(*groups);
    if (group->owed) {
        group->owed = group->owed - 1 + (size_t)arity;
    } else if (!group->is_wrong && group->first < tokens->count) {
        const WordySpelling *first = &wordy_spellings[tokens->items[group->first].command];
        if (*first->name)
            source_error(source, position,
                         "this is one too many: the %s in the parentheses at %u:%u takes %d argument%s",
                         first->name, group->position.line, group->position.column, first->arity,
                         first->arity == 1 ? "" : "s");
        else
            source_error(source, position,
                         "parentheses hold one expression, with its instruction inside, as in (ADD 1 2)");
        group->is_wrong = true;
    }
}

static void close_group(Source *source, const Tokens *tokens, Groups *groups, Position position) {
    if (!groups->count) {
        source_error(source, position, "this parenthesis closes none");
        return;
    }
    Group group = VECTOR_POP(*groups);
    if (group.first == tokens->count)
        source_error(source, group.position, "these parentheses are empty");
    else if (group.owed)
        source_error(source, position, "the %s in the parentheses at %u:%u needs %zu more argument%s",
                     wordy_spellings[tokens->items[group.first].command].name, group.position.line,
                     group.position.column, group.owed, group.owed == 1 ? "" : "s");
}

/* An instruction that takes an ID is shown with it, since a constant one has no code of its own. */
static void annotate_tokens(Source *source, const Tokens *tokens, const Indexes *ends) {
    for (size_t at = 0; at < ends->count; at++) {
        const Token *token = &tokens->items[at], *id = token + 1;
        if (ends->items[at])
            wordy_annotate(source, token, (Position){token->position.line, ends->items[at]});
        else if (token->command == WORDY_NUMBER)
            buffer_printf(&source->annotations.texts[SAID_MEANING], " %d", (int)small_integer(token->number));
        if (source->annotations.wanted != ANNOTATE_NAMES || !wordy_takes_id(token->command) ||
            at + 1 == tokens->count || id->command != WORDY_NUMBER)
            continue;
        VECTOR_PUSH(source->annotations.texts[SAID_MEANING], ' ');
        if (id->name)
            buffer_append(&source->annotations.texts[SAID_MEANING],
                          slice_abridge(names_spelling(&tokens->names, id->name - 1)));
        else
            numeral_append_abridged(&source->annotations.texts[SAID_MEANING], id->number);
    }
}

static Slice pass_comments_to_word(Source *source, Slice *rest) {
    const char *start = rest->bytes;
    Slice word = wordy_take_word(rest);
    source_comment(source, (Slice){start, (size_t)(word.bytes - start)});
    return word;
}

/* After an OUTCHAR, which is repeated for each character. Only the first has an end, and so an annotation. */
static void read_string(Source *source, Tokens *tokens, Slice *rest, bool is_statement, Indexes *ends) {
    Token outchar = VECTOR_LAST(*tokens);
    Position position = source_position(source, rest->bytes);
    Indexes characters = {0};
    const char *problem = take_quoted_text(rest, &characters);
    if (!problem && characters.count > 1 && !is_statement)
        problem =
            "OUTCHAR with a string is a statement, so it cannot be an argument; use a GOTO to pass over it";
    if (problem) source_error(source, position, "%s", problem);
    for (size_t i = 0; i < characters.count; i++) {
        if (i) VECTOR_PUSH(*tokens, outchar);
        VECTOR_PUSH(*tokens, (Token){WORDY_NUMBER, position, .number = small(characters.items[i])});
        while (source->annotations.wanted && ends->count < tokens->count)
            VECTOR_PUSH(*ends, i ? 0 : source_position(source, rest->bytes).column);
    }
    VECTOR_FREE(characters);
}

void wordy_read_pseudo_code(Source *source, Tokens *tokens) {
    Groups groups = {0};
    Indexes ends = {0};
    size_t owed = 0; /* The arguments that the statement still needs. */
    for (Slice rest = source_program(source), word; (word = pass_comments_to_word(source, &rest)).length;) {
        if (*word.bytes == ')') {
            close_group(source, tokens, &groups, source_position(source, word.bytes));
        } else if (*word.bytes == '(') {
            Position position = source_position(source, word.bytes);
            supply(source, tokens, &groups, position, 0);
            VECTOR_PUSH(groups, (Group){position, tokens->count, .owed = 1});
        } else {
            Token token = read_token(source, tokens, word);
            Slice after = slice_trim_start(rest);
            bool has_string = token.command == WORDY_OUTCHAR && slice_starts_with(after, "\"");
            int arity = wordy_spellings[token.command].arity - has_string;
            supply(source, tokens, &groups, token.position, arity);
            VECTOR_PUSH(*tokens, token);
            if (source->annotations.wanted) VECTOR_PUSH(ends, source_position(source, rest.bytes).column);
            if (has_string) read_string(source, tokens, &after, !owed, &ends);
            if (has_string) rest = after;
            owed = MAX(owed, 1) - 1 + (size_t)arity;
        }
    }
    if (groups.count) source_error(source, VECTOR_LAST(groups).position, "this parenthesis is not closed");
    if (tokens->names.list.count) wordy_number_names(tokens);
    annotate_tokens(source, tokens, &ends);
    VECTOR_FREE(groups);
    VECTOR_FREE(ends);
}
