/* A remark may follow an instruction, and a line that starts with no letter is a comment. Either is an error
 * where it would hide an operand, a label or an instruction. */
#include "common/numbers/numeral.h"
#include "compiler/fython/assembly.h"
#include "compiler/literal.h"

/* What other stack languages have, with a space after each name. */
static const struct {
    const char *names, *ours, *advice;
} foreign[] = {
    {"dup dupe duplicate ", "copy", NULL},
    {"drop discard ", "pop", NULL},
    {"jz jumpz ", "jmpz", NULL},
    {"jnz jumpnz ", "jmpnz", NULL},
    {"out output write printc printi putc ", "print", NULL},
    {"in input readc readi getc ", "read", NULL},
    {"swap exch ", "", "to swap the top two, write place 1"},
    {"jmp jump goto ", "", "to jump always, write jmpz and then jmpnz, to the same label"},
    {"end exit halt stop ", "", "a program ends after its last line, so jump to a label there"},
    {"label ", "", "a label is written again:"},
};

void fython_report_unknown(Source *source, Slice word) {
    source_error(source, source_position(source, word.bytes), "unknown instruction '%.*s'",
                 SLICE_ARGUMENTS(slice_abridge(word)));
    Suggestion suggestion = {.word = word};
    const char *advice = "a comment must not start with a letter";
    for (FythonCommand command = 0; command < FYTHON_COMMANDS && source->kept_last; command++)
        suggestion_offer(&suggestion, fython_spellings[command].name);
    for (size_t i = 0; i < COUNT_OF(foreign); i++) {
        if (!is_listed_word(word, foreign[i].names)) continue;
        suggestion.nearest = slice_of(foreign[i].ours);
        advice = foreign[i].advice;
    }
    source_suggest(source, &suggestion);
    if (!suggestion.nearest.length) source_advise(source, "; %s", advice);
}

static bool starts_comment(Slice text) {
    return slice_starts_with(text, "#") || slice_starts_with(text, "//") || slice_starts_with(text, "/*") ||
           slice_starts_with(text, "-- ");
}

/* Stops at a letter or a comment, and at an integer if it `keeps_integers`. */
static Slice past_signs(Slice rest, bool keeps_integers) {
    for (; rest.length && !is_letter(*rest.bytes) && !starts_comment(rest); utf8_take(&rest)) {
        Slice ahead = rest;
        if (keeps_integers && fython_take_parameter(&ahead, &(Value){0})) break;
    }
    return rest;
}

static bool is_spent(Slice rest) {
    return !rest.length || starts_comment(rest);
}

/* Whether there are instructions or labels and nothing else, which tells "add" from "add one to it". */
static bool is_code(Slice rest) {
    if (is_spent(rest)) return false;
    for (; !is_spent(rest); rest = past_signs(rest, false)) {
        if (fython_take_definition(&rest).length) continue;
        FythonCommand command = fython_command_named(fython_take_letters(&rest));
        if (command == FYTHON_COMMANDS) return false;
        rest = slice_trim_start(rest);
        if (!fython_take_parameter(&rest, &(Value){0}) && fython_jumps(command)) fython_take_name(&rest);
        if (command == FYTHON_PUSH && slice_starts_with(rest, "\"")) take_quoted_text(&rest, NULL);
    }
    return true;
}

/* The first integer of a remark such as `(5)`, `#5` or `2 3`. One that starts prose, as in `add 2 numbers`,
 * is none. */
static Slice hidden_integer(Slice rest, bool has_operand, Value *value) {
    rest = slice_trim_start(rest);
    if (slice_starts_with(rest, ";")) return slice_of("");
    bool is_marked =
        !has_operand && slice_starts_with(rest, "#") && numeral_count_digits(slice_from(rest, 1));
    Slice integer = rest = past_signs(slice_from(rest, is_marked), true);
    if (!fython_take_parameter(&rest, value)) return slice_of("");
    integer.length -= rest.length;
    Slice next = slice_trim_start(rest), word = past_signs(rest, false);
    bool is_closed = next.length && is_among(*next.bytes, ";,)]}>");
    return is_closed || is_spent(word) || is_code(word) ? integer : slice_of("");
}

/* Whether the text after an integer goes on with it, as in 1,000, 1.5, 1e3 and 10k. */
static bool continues_number(Slice rest) {
    return rest.length && (is_letter(*rest.bytes) ||
                           (is_among(*rest.bytes, ",._'/") && numeral_count_digits(slice_from(rest, 1))));
}

/* Whether the text in place of an integer is meant as one. Only such as `print the sum` reads as a remark. */
static bool is_meant_as_parameter(FythonCommand command, Slice word) {
    if (is_spent(word) || *word.bytes == ';') return false;
    return command == FYTHON_PUSH || fython_jumps(command) || is_among(*word.bytes, "\"'$") ||
           is_listed_word(word, "all zero two three four five six seven eight nine ten twice ");
}

static void report_integer(Source *source, FythonCommand command, bool has_operand, Slice rest,
                           Slice integer) {
    const char *name = command < FYTHON_COMMANDS ? fython_spellings[command].name : "nop";
    Slice shown = slice_abridge(integer);
    if (has_operand) {
        source_error(source, source_position(source, integer.bytes),
                     "%s takes one operand; give the %.*s an instruction of its own, or put # before it",
                     name, SLICE_ARGUMENTS(shown));
    } else if (!fython_has_parameter(command)) {
        source_error(
            source, source_position(source, integer.bytes),
            "%s takes no integer, but its operands from the stack; write 'push %.*s' on the line before",
            name, SLICE_ARGUMENTS(shown));
    } else {
        source_error(source, source_position(source, rest.bytes),
                     "only a space may come before the integer; write '%s %.*s'", name,
                     SLICE_ARGUMENTS(shown));
        size_t before = (size_t)(integer.bytes - rest.bytes), end = before + integer.length;
        end += end < rest.length && is_among(rest.bytes[end], ")]}>");
        if (!is_among(integer.bytes[-1], ".") && !continues_number(slice_from(rest, end)))
            source_offer(source, slice_range(rest, 0, end), " %.*s", SLICE_ARGUMENTS(integer));
    }
}

/* Published programs write `push 1` and then `add 1`, as a remark. */
static bool repeats_push(const FythonProgram *before, FythonCommand command, Value value) {
    return !fython_has_parameter(command) && before->count && VECTOR_LAST(*before).command == FYTHON_PUSH &&
           number_compare(VECTOR_LAST(*before).parameter, value) == 0;
}

void fython_check_remark(Source *source, const FythonProgram *before, FythonCommand command, bool has_operand,
                         Slice rest) {
    Value value = 0;
    Slice remark = slice_trim_start(rest), word = slice_abridge(slice_take_word(&remark, '#'));
    Slice integer = hidden_integer(rest, has_operand, &value), next = past_signs(rest, false);
    if (has_operand && continues_number(rest))
        source_error(source, source_position(source, rest.bytes),
                     "the integer cannot go on with '%.*s'; write a whole number, with no separators",
                     SLICE_ARGUMENTS(word));
    else if (integer.length && !repeats_push(before, command, value))
        report_integer(source, command, has_operand, rest, integer);
    else if (is_code(next))
        source_error(source, source_position(source, next.bytes),
                     "each instruction needs a line of its own, with any label before it; to make this a "
                     "remark, put # before it");
    else if (!has_operand && fython_has_parameter(command) && is_meant_as_parameter(command, word))
        source_error(source, source_position(source, word.bytes),
                     "'%.*s' is no %s; to make it a remark, put # before it", SLICE_ARGUMENTS(word),
                     fython_jumps(command) ? "label, nor an integer such as -3"
                                           : "integer such as -5, 0x41 or 'A'");
}

/* Other assemblers start a label with a sign, as in `.loop:`, or number their lines. A list or a quotation
 * has signs too. */
void fython_check_comment(Source *source, Slice line) {
    if (is_spent(line) || is_among(*line.bytes, ";=")) return;
    Slice rest = past_signs(line, false), signs = slice_range(line, 0, line.length - rest.length),
          after = rest;
    Slice prefix = slice_trim(signs);
    bool touches = prefix.length == signs.length, is_numbered = numeral_count_digits(line);
    /* `... then: print` is prose, and `:start` and `1:` are labels. */
    if (!touches && !is_numbered && fython_take_definition(&after).length) return;
    bool is_label = slice_equals(signs, ":")
                        ? fython_take_name(&after).length && is_spent(slice_trim_start(after))
                        : is_numbered && is_spent(rest) && prefix.bytes[prefix.length - 1] == ':';
    if (!is_label && !is_code(rest)) return;
    source_error(source, source_position(source, line.bytes),
                 "'%.*s' would make this whole line a comment; start it with a letter, as in again: or "
                 "print, or else with #",
                 SLICE_ARGUMENTS(slice_abridge(prefix)));
}
