#include "common/numbers/numeral.h"
#include "compiler/fython/fython.h"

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
    size_t sign;  /* The bytes of its minus sign. */
} Integer;

/* Removes an integer from the start of `rest`, if one is there. */
static Integer take_integer(Slice *rest) {
    size_t sign = fython_minus_length(*rest);
    Slice digits = slice_from(*rest, sign);
    digits.length = numeral_count_digits(digits);
    if (digits.length) *rest = slice_from(*rest, sign + digits.length);
    return (Integer){digits, sign};
}

/* Only -1, 0 and 1 mean anything as a change of level. */
static int as_indent(Integer integer) {
    enum { LARGEST = 1000000 };
    int size = 0;
    for (size_t i = 0; i < integer.digits.length; i++)
        size = MIN(size * 10 + integer.digits.bytes[i] - '0', LARGEST);
    return integer.sign ? -size : size;
}

/* Unicode's hyphens and dashes, which may be meant as minus signs. */
static bool is_dash(uint32_t character) {
    return character == '-' || (character >= 0x2010 && character <= 0x2015) || character == 0x2212;
}

/* Takes the text before an integer, and then that. It gives none after a dash, unless that is within a word.
 */
static Integer take_next_integer(Slice *rest, bool is_first) {
    for (bool follows_dash = false; rest->length;) {
        Integer integer = take_integer(rest);
        if (integer.digits.length) return follows_dash ? (Integer){0} : integer;
        uint32_t character = utf8_take(rest);
        follows_dash = is_dash(character) || (follows_dash && !(is_first && is_letter((int)character)));
    }
    return (Integer){0};
}

static void read_delta_line(Source *source, Slice line, Deltas *deltas) {
    if (!numeral_has_digit(line)) return;
    Slice rest = line;
    Integer indent = take_next_integer(&rest, true);
    bool has_gap = !fython_minus_length(rest);
    Integer words = take_next_integer(&rest, false);
    if (!indent.digits.length || !words.digits.length || !has_gap || numeral_has_digit(rest)) {
        source_error(source, source_position(source, slice_trim_start(line).bytes),
                     "a line with a digit must be exactly two integers, as in 1 -2; put # before a comment");
        return;
    }
    int last_digit = words.digits.bytes[words.digits.length - 1] - '0';
    VECTOR_PUSH(*deltas, (Delta){as_indent(indent), words.sign ? -last_digit : last_digit,
                                 source_position(source, indent.digits.bytes - indent.sign)});
}

static void read_deltas(Source *source, Deltas *deltas) {
    for (Slice rest = source_program(source); rest.length;) {
        Slice line = slice_take_line(&rest);
        read_delta_line(source, slice_range(line, 0, slice_find(line, '#')), deltas);
        source_comment(source, slice_from(line, slice_find(line, '#')));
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

static void annotate_deltas(Annotations *annotations, Delta delta, bool is_written) {
    buffer_printf(annotation_detail(annotations), "level %+d, words %+d", delta.indent, delta.words);
    annotation_add_to_hint(annotations, SAID_MEANING);
    if (!is_written)
        buffer_printf(annotation_hint(annotations), "  (level %+d, words %+d)", delta.indent, delta.words);
}

/* The first of these deltas was read as an instruction, or with NULL as none, and took the others with it. */
static void annotate_group(Source *source, const FythonInstruction *instruction, const Delta *first,
                           const Delta *end, bool is_written) {
    Annotations *annotations = &source->annotations;
    if (instruction) fython_annotate(source, instruction);
    if (annotations->wanted < ANNOTATE_EVERYTHING) return;
    if (instruction) annotate_deltas(annotations, *first, is_written);
    for (const Delta *delta = first + (instruction != NULL); delta < end; delta++) {
        Buffer *out = annotation_begin(annotations, instruction ? ANNOTATION_OPERAND : ANNOTATION_COMMENT,
                                       delta->position, (Position){delta->position.line, 0});
        if (instruction)
            buffer_printf(out, delta == first + 1 && !delta->words ? "digit %d, a minus sign" : "digit %d",
                          (delta->words + 10) % 10);
        else if (delta > first)
            buffer_printf(out, bounds_comment(*first) && bounds_comment(*delta) ? "comment ends" : "comment");
        else if (!delta->indent && delta->words)
            buffer_printf(out, delta->words < 0 ? "comment begins" : "comment, and %d more", delta->words);
        else
            buffer_printf(out, "nothing");
        annotate_deltas(annotations, *delta, is_written);
    }
}

static void read_instructions(Source *source, const Deltas *deltas, bool is_written, FythonProgram *program) {
    for (size_t at = 0; at < deltas->count;) {
        const Delta *delta = &deltas->items[at++];
        FythonCommand command = command_of(delta->indent, delta->words);
        if (command != FYTHON_COMMANDS) {
            Value parameter = fython_has_parameter(command) ? read_parameter(deltas, &at, command) : 0;
            VECTOR_PUSH(*program, (FythonInstruction){command, delta->position, parameter});
        } else if (bounds_comment(*delta)) {
            while (at < deltas->count && !bounds_comment(deltas->items[at])) at++;
            at++;
        } else if (delta->indent == 0) {
            at += (size_t)delta->words;
        }
        annotate_group(source, command != FYTHON_COMMANDS ? &VECTOR_LAST(*program) : NULL, delta,
                       deltas->items + MIN(at, deltas->count), is_written);
    }
}

void fython_parse(Job *job, FythonProgram *program) {
    Source *source = &job->source;
    if (job->language->form == FORM_MNEMONICS) {
        fython_read_mnemonics(source, program);
        return;
    }
    Deltas deltas = {0};
    (job->language->form == FORM_PYTHON ? fython_measure_python : read_deltas)(source, &deltas);
    read_instructions(source, &deltas, job->language->form == FORM_DELTAS, program);
    VECTOR_FREE(deltas);
}
