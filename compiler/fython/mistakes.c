/* Anything may follow an instruction on its line, and most lines are comments, so what looks meant gets a
 * warning. */
#include "common/base/suggestion.h"
#include "common/numbers/numeral.h"
#include "compiler/fython/assembly.h"

/* What other stack languages have, with a space after each name. */
static const struct {
    const char *names, *advice;
} foreign[] = {
    {"dup dupe duplicate ", "did you mean copy?"},
    {"drop discard ", "did you mean pop?"},
    {"swap exch ", "to swap the top two, write place 1"},
    {"jmp jump goto ", "to jump always, write jmpz and then jmpnz, to the same label"},
    {"jz jumpz ", "did you mean jmpz?"},
    {"jnz jumpnz ", "did you mean jmpnz?"},
    {"out output write printc printi putc ", "did you mean print?"},
    {"in input readc readi getc ", "did you mean read?"},
    {"end exit halt stop ", "a program ends after its last line, so jump to a label there"},
    {"label ", "a label is written again:"},
};

void fython_report_unknown(Source *source, Slice word) {
    Buffer hint = {0};
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        if (is_listed_word(word, foreign[i].names)) buffer_printf(&hint, "; %s", foreign[i].advice);
    Suggestion suggestion = {.word = word};
    bool searches = !hint.count && source_keeps(source, SEVERITY_ERROR);
    for (FythonCommand command = 0; command < FYTHON_COMMANDS && searches; command++)
        suggestion_offer(&suggestion, fython_spellings[command].name);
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

static Slice past_any(Slice rest, const char *bytes) {
    while (rest.length && is_among(*rest.bytes, bytes)) rest = slice_from(rest, 1);
    return rest;
}

/* The integer in such text as `(5)`, `: 5`, `#5` or just `5`. Empty if there is none, or if it starts a
 * remark, as in `add 2 numbers`. */
static Slice lone_integer(Slice rest) {
    Slice integer = past_any(rest, " \t([{<:=,$");
    if (integer.length > 1 && *integer.bytes == '#') integer = slice_from(integer, 1);
    rest = integer;
    if (!fython_take_parameter(&rest, &(Value){0})) return slice_of("");
    integer.length -= rest.length;
    rest = past_any(rest, " \t)]}>");
    return !rest.length || is_among(*rest.bytes, "#;,") || slice_starts_with(rest, "//")
               ? slice_abridge(integer)
               : slice_of("");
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
    const char *name = fython_spellings[command].name;
    Slice integer = lone_integer(rest);
    bool takes_integer = fython_has_parameter(command);
    if (next.length && is_letter(*next.bytes) && is_all_instructions(next))
        source_warning(
            source, source_position(source, next.bytes),
            "a second instruction on a line is ignored; give it its own line, or start a comment with #");
    else if (takes_integer && has_integer && continues_number(rest))
        source_warning(source, source_position(source, rest.bytes),
                       "the integer ends before '%.*s'; write a whole number, with no separators",
                       SLICE_ARGUMENTS(word));
    else if (takes_integer && has_integer && integer.length &&
             !slice_starts_with(slice_trim_start(rest), "#"))
        source_warning(source, source_position(source, integer.bytes),
                       "%s takes one integer, so the %.*s is ignored; give it a %s of its own", name,
                       SLICE_ARGUMENTS(integer), name);
    else if (takes_integer && !has_integer && integer.length)
        source_warning(source, source_position(source, rest.bytes),
                       "only a space may come before the integer, so this is '%s %d'; write '%s %.*s'", name,
                       fython_spellings[command].usual, name, SLICE_ARGUMENTS(integer));
    else if (takes_integer && !has_integer && is_meant_as_parameter(command, rest))
        source_warning(source, source_position(source, rest.bytes),
                       "'%.*s' is no integer, so this is '%s %d'; %s", SLICE_ARGUMENTS(word), name,
                       fython_spellings[command].usual,
                       fython_jumps(command)
                           ? "give the number of instructions to go on by, as in -3, or define the label"
                           : "write one as -5, 0x41 or 'A'");
}

/* Published programs write `push 1` and then `add 1`, as a remark. */
void fython_check_no_parameter(Source *source, const FythonProgram *before, FythonCommand command,
                               Slice rest) {
    Slice integer = lone_integer(rest), digits = integer;
    Value value;
    if (!integer.length || !fython_take_parameter(&digits, &value)) return;
    if (!before->count || VECTOR_LAST(*before).command != FYTHON_PUSH ||
        number_compare(VECTOR_LAST(*before).parameter, value) != 0)
        source_warning(source, source_position(source, integer.bytes),
                       "%s takes its operands from the stack, so the %.*s is ignored; write 'push %.*s' on "
                       "the line before",
                       fython_spellings[command].name, SLICE_ARGUMENTS(integer), SLICE_ARGUMENTS(integer));
}

/* Other assemblers start a label with a sign, as in `.loop:`, or number their lines. */
void fython_check_comment(Source *source, Slice line) {
    Slice rest = line;
    bool has_sign = line.length > 1 && is_among(*line.bytes, "._@$:") &&
                    is_letter(*past_any(slice_range(line, 0, line.length - 1), "._@$:").bytes);
    if (!has_sign && !numeral_count_digits(line)) return;
    Slice name = slice_take_word(&rest, has_sign && *line.bytes == ':' ? ' ' : ':');
    bool has_colon = slice_starts_with(rest, ":");
    rest = slice_trim_start(slice_from(rest, has_colon));
    bool is_alone = !rest.length || *rest.bytes == '#';
    if (!is_all_instructions(rest) || (has_sign ? !has_colon && *line.bytes != ':' : is_alone)) return;
    source_warning(
        source, source_position(source, line.bytes),
        has_sign
            ? "'%.*s' does not start with a letter, so this whole line is a comment; write a label as again:"
            : "'%.*s' does not start with a letter, so this whole line is a comment; leave the number out",
        SLICE_ARGUMENTS(slice_abridge(name)));
}
