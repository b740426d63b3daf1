#include "common/numbers/numeral.h"
#include "compiler/fflt/fflt.h"

const char *const fflt_mnemonics[] = {
#define INSTRUCTION(constant, name, ...) name,
#include "compiler/fflt/instructions.def"
#undef INSTRUCTION
};

void fflt_append_bits(Buffer *out, Value number) {
    IntegerView view;
    mpz_srcptr integer = view_integer(number, &view);
    for (size_t bit = mpz_sizeinbase(integer, 2); bit-- > 0;) {
        bool set = mpz_getlimbn(integer, (mp_size_t)(bit / GMP_NUMB_BITS)) >> bit % GMP_NUMB_BITS & 1;
        VECTOR_PUSH(*out, set ? 'L' : 'F');
    }
}

static uint64_t join_bits(Slice tokens) {
    uint64_t bits = 0;
    for (size_t i = 0; i < tokens.length; i++) bits = bits << 1 | (tokens.bytes[i] == 'L');
    return bits;
}

/* Whether the tokens, eight to a byte, are UTF-8 that can be seen. */
static bool read_as_text(Slice tokens, Buffer *text) {
    if (!tokens.length || tokens.length % 8) return false;
    for (size_t at = 0; at < tokens.length; at += 8)
        VECTOR_PUSH(*text, (char)join_bits(slice_range(tokens, at, at + 8)));
    for (Slice rest = buffer_slice(text); rest.length;)
        if (!utf8_decode(rest).valid || is_control(utf8_take(&rest))) return false;
    return true;
}

static bool is_plain_name(Slice text) {
    for (size_t i = 0; i < text.length; i++)
        if (!is_name_character(text.bytes[i])) return false;
    return (is_letter(*text.bytes) || *text.bytes == '_') && text.length <= LONGEST_LABEL_NAME;
}

static void append_quoted(Buffer *out, Slice text) {
    VECTOR_PUSH(*out, '"');
    for (size_t i = 0; i < text.length; i++) {
        if (text.bytes[i] == '"' || text.bytes[i] == '\\') VECTOR_PUSH(*out, '\\');
        VECTOR_PUSH(*out, text.bytes[i]);
    }
    VECTOR_PUSH(*out, '"');
}

void fflt_append_label(Buffer *out, Slice tokens, LabelStyle style) {
    enum { MOST_DECIMAL_BITS = 60 };
    Buffer text = {0};
    bool has_case = MIN(slice_find(tokens, 'f'), slice_find(tokens, 'l')) < tokens.length;
    if (!has_case && read_as_text(tokens, &text)) {
        (style != LABEL_SPELT && is_plain_name(buffer_slice(&text)) ? buffer_append : append_quoted)(
            out, buffer_slice(&text));
    } else if (style == LABEL_LETTERS && tokens.length) {
        buffer_append(out, tokens);
    } else if (style == LABEL_PLAIN && tokens.length <= MOST_DECIMAL_BITS &&
               (tokens.length == 1 || slice_starts_with(tokens, "L"))) {
        numeral_append(out, small((int64_t)join_bits(tokens)));
    } else {
        VECTOR_PUSH(*out, '%');
        for (size_t i = 0; i < tokens.length; i++) VECTOR_PUSH(*out, tokens.bytes[i] == 'L' ? '1' : '0');
    }
    VECTOR_FREE(text);
}

void fflt_append_meaning(Buffer *out, const FfltProgram *program, const FfltInstruction *instruction,
                         LabelStyle style) {
    FfltCommand command = instruction->command;
    buffer_append(out, command == FFLT_INVALID ? buffer_slice(&program->problem)
                                               : slice_of(fflt_mnemonics[command]));
    if (fflt_has_number(command) || fflt_has_label(command)) VECTOR_PUSH(*out, ' ');
    if (instruction->number == UNPLACED)
        buffer_append(out, slice_abridge(names_spelling(&program->variable_names, instruction->label)));
    else if (fflt_has_number(command))
        numeral_append_abridged(out, instruction->number);
    if (fflt_has_label(command))
        fflt_append_label(out, names_spelling(&program->labels, instruction->label), style);
}

void fflt_annotate(Job *job, const FfltProgram *program, const FfltInstruction *instruction, Position end) {
    FfltCommand command = instruction->command;
    AnnotationKind kind = command == FFLT_MARK      ? ANNOTATION_LABEL
                          : command == FFLT_INVALID ? ANNOTATION_COMMENT
                                                    : ANNOTATION_INSTRUCTION;
    Buffer *out = annotation_begin(&job->source.annotations, kind, instruction->position, end);
    if (!out) return;
    size_t start = out->count;
    fflt_append_meaning(out, program, instruction, fflt_label_style(job));
    if (command != FFLT_INVALID) annotation_set_row(&job->source.annotations, command);
    if (fflt_has_label(command) && job->language->form != FORM_ASSEMBLY)
        annotations_add_symbol(
            &job->source.annotations,
            (Symbol){SYMBOL_LABEL, command == FFLT_MARK, instruction->position, .end = end},
            slice_from(buffer_slice(out), start + strlen(fflt_mnemonics[command]) + 1),
            names_spelling(&program->labels, instruction->label));
    if (command == FFLT_MARK)
        source_label(&job->source, instruction->position,
                     slice_from(buffer_slice(out), start + strlen("label ")));
    bool is_character = command == FFLT_PUSH && index_of(instruction->number, small(-' ')) <= '~' - ' ';
    if (is_character && (out = annotation_detail(&job->source.annotations)))
        buffer_printf(out, "'%c'", (char)small_integer(instruction->number));
    if (job->language->form == FORM_ASSEMBLY || !(out = annotation_hint(&job->source.annotations))) return;
    annotation_add_to_hint(&job->source.annotations, SAID_MEANING);
    if (is_character) buffer_printf(out, " '%c'", (char)small_integer(instruction->number));
}
