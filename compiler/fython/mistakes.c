/* Anything may follow an instruction on its line, and most lines are comments, so what looks meant gets a
 * warning. */
#include "common/base/suggestion.h"
#include "common/numbers/numeral.h"
#include "compiler/fython/assembly.h"

void fython_report_unknown(Source *source, Slice word) {
    Suggestion suggestion = {.word = word};
    for (FythonCommand command = 0; command < FYTHON_COMMANDS; command++)
        suggestion_offer(&suggestion, fython_spellings[command].name);
    Buffer hint = {0};
    suggestion_append(&hint, &suggestion, "");
    source_error(source, source_position(source, word.bytes), "unknown instruction '%.*s'%s",
                 SLICE_ARGUMENTS(slice_abridge(word)),
                 hint.count ? buffer_string(&hint) : "; a comment must not start with a letter");
    VECTOR_FREE(hint);
}

static Slice past_separators(Slice rest) {
    for (rest = slice_trim_start(rest); slice_starts_with(rest, ";") || slice_starts_with(rest, ",");)
        rest = slice_trim_start(slice_from(rest, 1));
    return rest;
}

/* Whether there is nothing else up to the end or a #, which tells "add" from "add one to it". */
static bool is_all_instructions(Slice rest) {
    while (rest.length && *rest.bytes != '#') {
        if (fython_command_named(fython_take_letters(&rest)) == FYTHON_COMMANDS) return false;
        rest = slice_trim_start(rest);
        fython_take_parameter(&rest, &(Value){0});
        rest = past_separators(rest);
    }
    return true;
}

/* Whether the text after an integer goes on with it, as in 1,000, 1.5, 1e3 and 0b11. */
static bool continues_number(Slice rest) {
    return rest.length > 1 && is_digit(rest.bytes[1]) &&
           (is_letter(*rest.bytes) || (*rest.bytes && strchr(",._'/", *rest.bytes)));
}

/* Whether the text in place of an integer is meant as a parameter. Only `print the sum` reads as a remark. */
static bool is_meant_as_parameter(FythonCommand command, Slice rest) {
    if (!rest.length) return false;
    if (fython_minus_length(rest) || *rest.bytes == '+' || *rest.bytes == '.') {
        Slice unsigned_part = slice_trim_start(slice_from(rest, MAX(fython_minus_length(rest), 1)));
        if (numeral_count_digits(unsigned_part)) return true;
    }
    if (command == FYTHON_PUSH) return is_letter(*rest.bytes) || *rest.bytes == '"' || *rest.bytes == '\'';
    return fython_jumps(command) && (is_letter(*rest.bytes) || (*rest.bytes && strchr("_.@$", *rest.bytes)));
}

void fython_check_remainder(Source *source, const FythonInstruction *instruction, bool has_integer,
                            Slice rest) {
    FythonCommand command = instruction->command;
    Slice next = past_separators(rest), word = rest;
    word = slice_abridge(slice_take_word(&word, '#'));
    bool takes_integer = fython_has_parameter(command);
    if (next.length && is_letter(*next.bytes) && is_all_instructions(next))
        source_warning(
            source, source_position(source, next.bytes),
            "a second instruction on a line is ignored; give it its own line, or start a comment with #");
    else if (takes_integer && has_integer && continues_number(rest))
        source_warning(source, source_position(source, rest.bytes),
                       "the integer ends before '%.*s'; write a whole number, with no separators",
                       SLICE_ARGUMENTS(word));
    else if (takes_integer && !has_integer && is_meant_as_parameter(command, rest))
        source_warning(source, source_position(source, rest.bytes),
                       "'%.*s' is no integer, so this is '%s %d'; %s", SLICE_ARGUMENTS(word),
                       fython_spellings[command].name, fython_spellings[command].usual,
                       fython_jumps(command)
                           ? "give the number of instructions to go on by, as in -3, or define the label"
                           : "write one as -5, 0x41 or 'A'");
}
