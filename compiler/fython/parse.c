#include "common/numeral.h"
#include "common/options.h"
#include "compiler/fython/fython.h"

const FythonSpelling fython_spellings[] = {
    [FYTHON_PUSH] = {"push", 1, 1, 0},     [FYTHON_POP] = {"pop", 1, -1, 1},
    [FYTHON_PRINT] = {"print", -1, 1, 1},  [FYTHON_READ] = {"read", -1, -1, 1},
    [FYTHON_COPY] = {"copy", -1, 2, 2},    [FYTHON_JMPZ] = {"jmpz", -1, 3, 1},
    [FYTHON_JMPNZ] = {"jmpnz", -1, -3, 1}, [FYTHON_PLACE] = {"place", -1, 4, 1},
    [FYTHON_PICK] = {"pick", -1, -4, 1},   [FYTHON_ADD] = {"add", 1, 2, 0},
    [FYTHON_SUB] = {"sub", 1, -2, 0},      [FYTHON_MUL] = {"mul", 1, 3, 0},
    [FYTHON_DIV] = {"div", 1, -3, 0},      [FYTHON_MOD] = {"mod", 1, 4, 0},
    [FYTHON_POW] = {"pow", 1, -4, 0},      [FYTHON_ABS] = {"abs", 1, 5, 0},
};

/* FYTHON_COMMANDS if these deltas are no instruction. `words` is already reduced modulo 10. */
static FythonCommand command_of(int indent, int words) {
    FythonCommand command = 0;
    while (command < FYTHON_COMMANDS &&
           (fython_spellings[command].indent != indent || fython_spellings[command].words != words))
        command++;
    return command;
}

typedef struct {
    Slice digits; /* Empty if there is no integer. */
    bool negative;
} Integer;

/* Removes an integer from the start of `rest`, if one is there. */
static Integer take_integer(Slice *rest) {
    bool negative = slice_starts_with(*rest, "-");
    Slice digits = slice_from(*rest, negative);
    digits.length = numeral_count_digits(digits);
    if (digits.length) *rest = slice_from(*rest, negative + digits.length);
    return (Integer){digits, negative};
}

/* Only -1, 0 and 1 mean anything as a change of level. */
static int as_indent(Integer integer) {
    int size = 0;
    for (size_t i = 0; i < integer.digits.length; i++)
        size = MIN(size * 10 + integer.digits.bytes[i] - '0', 2);
    return integer.negative ? -size : size;
}

static void read_delta_line(Source *source, Slice rest, Deltas *deltas) {
    while (rest.length) {
        const char *start = rest.bytes;
        Integer indent = take_integer(&rest);
        if (!indent.digits.length) {
            rest = slice_from(rest, 1);
            continue;
        }
        size_t gap = 0;
        while (gap < rest.length && !is_digit(rest.bytes[gap]) && rest.bytes[gap] != '-') gap++;
        if (!gap) continue;
        rest = slice_from(rest, gap);
        Integer words = take_integer(&rest);
        if (!words.digits.length) continue;
        int last_digit = words.digits.bytes[words.digits.length - 1] - '0';
        VECTOR_PUSH(*deltas, (Delta){as_indent(indent), words.negative ? -last_digit : last_digit,
                                     source_position(source, start)});
        return;
    }
}

static void read_deltas(Source *source, Deltas *deltas) {
    for (Slice rest = source_program(source); rest.length;) {
        Slice line = slice_take_line(&rest);
        read_delta_line(source, slice_range(line, 0, slice_find(line, '#')), deltas);
    }
}

static Value read_parameter(const Deltas *deltas, size_t *at, FythonCommand command) {
    Buffer digits = {0};
    for (; *at < deltas->count && deltas->items[*at].indent == 0; ++*at)
        VECTOR_PUSH(digits, (char)('0' + (deltas->items[*at].words + 10) % 10));
    if (!digits.count) return small(fython_spellings[command].usual);
    Value parameter = numeral_from_digits(buffer_slice(&digits), 10, *digits.items == '0');
    VECTOR_FREE(digits);
    return parameter;
}

static bool bounds_comment(Delta delta) {
    return delta.indent == 0 && delta.words < 0;
}

static void read_instructions(const Deltas *deltas, FythonProgram *program) {
    for (size_t at = 0; at < deltas->count;) {
        Delta delta = deltas->items[at++];
        FythonCommand command = command_of(delta.indent, delta.words);
        if (command != FYTHON_COMMANDS) {
            Value parameter = fython_has_parameter(command) ? read_parameter(deltas, &at, command) : 0;
            VECTOR_PUSH(*program, (FythonInstruction){command, delta.position, parameter});
        } else if (bounds_comment(delta)) {
            while (at < deltas->count && !bounds_comment(deltas->items[at])) at++;
            at++;
        } else if (delta.indent == 0) {
            at += (size_t)delta.words;
        }
    }
}

static void report_unknown(Source *source, Slice word) {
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

static void read_mnemonic(Source *source, Slice line, FythonProgram *program) {
    Slice word = {line.bytes, 0};
    while (word.length < line.length && is_letter(line.bytes[word.length])) word.length++;
    /* The specification names NOP as an instruction that jumps do not count. */
    if (!word.length || slice_equals_any_case(word, "nop")) return;
    FythonCommand command = 0;
    while (command < FYTHON_COMMANDS && !slice_equals_any_case(word, fython_spellings[command].name))
        command++;
    if (command == FYTHON_COMMANDS) {
        report_unknown(source, word);
        return;
    }
    Slice rest = slice_trim_start(slice_from(line, word.length));
    Integer integer = take_integer(&rest);
    Value parameter = small(fython_spellings[command].usual);
    if (integer.digits.length && fython_has_parameter(command))
        parameter = numeral_from_digits(integer.digits, 10, integer.negative);
    VECTOR_PUSH(*program, (FythonInstruction){command, source_position(source, word.bytes), parameter});
}

void fython_parse(Job *job, FythonProgram *program) {
    Source *source = &job->source;
    if (job->language->form == FORM_MNEMONICS) {
        for (Slice rest = source_program(source); rest.length;)
            read_mnemonic(source, slice_trim_start(slice_take_line(&rest)), program);
        return;
    }
    Deltas deltas = {0};
    (job->language->form == FORM_PYTHON ? fython_measure_python : read_deltas)(source, &deltas);
    read_instructions(&deltas, program);
    VECTOR_FREE(deltas);
}
