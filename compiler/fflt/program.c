/* The program that the readers of every form add to. */
#include "common/numbers/numeral.h"
#include "compiler/fflt/fflt.h"

const char *const fflt_spellings[] = {
#define F "F"
#define L "L"
#define T "T"
#define INSTRUCTION(constant, name, tokens, ...) tokens,
#include "compiler/fflt/instructions.def"
#undef INSTRUCTION
};

void fflt_describe(Buffer *out, Slice tokens, int form) {
    if (!tokens.length) buffer_printf(out, "(empty)");
    Slice shown = slice_abridge(tokens);
    for (size_t i = 0; i < shown.length; i++) {
        char token = shown.bytes[i];
        if (form == FORM_FFLT)
            VECTOR_PUSH(*out, token);
        else if (form != FORM_WHITESPACE)
            VECTOR_PUSH(*out, token == 'F' ? 'S' : token == 'L' ? 'T' : 'L');
        else
            buffer_printf(out, token == 'F' ? "[Space]" : token == 'L' ? "[Tab]" : "[LF]");
    }
    if (shown.length < tokens.length) buffer_printf(out, "...");
}

void fflt_set_number(FfltProgram *program, FfltInstruction *instruction, Slice tokens) {
    enum { WORD_BITS = 62 };
    bool negative = tokens.length && *tokens.bytes == 'L';
    Slice bits = slice_from(tokens, MIN(tokens.length, 1));
    bool is_odd = !bits.length || (*bits.bytes == 'F' && (bits.length > 1 || negative));
    instruction->label = is_odd ? names_intern(&program->odd_numbers, tokens) : NONE;
    if (bits.length <= WORD_BITS) {
        int64_t size = 0;
        for (size_t i = 0; i < bits.length; i++) size = size * 2 + (bits.bytes[i] == 'L');
        instruction->number = small(negative ? -size : size);
        return;
    }
    Buffer digits = {0};
    for (size_t i = 0; i < bits.length; i++) VECTOR_PUSH(digits, bits.bytes[i] == 'L' ? '1' : '0');
    instruction->number = numeral_from_digits(buffer_slice(&digits), 2, negative);
    VECTOR_FREE(digits);
}

uint32_t fflt_intern_label(FfltProgram *program, Slice tokens) {
    uint32_t label = names_intern(&program->labels, tokens);
    if (label == program->marks.count) VECTOR_PUSH(program->marks, NONE);
    return label;
}

static void define_label(Job *job, FfltProgram *program) {
    const FfltInstruction *mark = &VECTOR_LAST(program->code);
    uint32_t *definition = &program->marks.items[mark->label];
    bool last_counts = job->language->form == FORM_FFLT;
    if (*definition != NONE) {
        Buffer other = {0};
        Document document = source_document(&job->source);
        document_append_position(&other, &document, program->code.items[*definition].position, false);
        source_warning(&job->source, mark->position,
                       "this label is also defined at %s; the %s definition counts", buffer_string(&other),
                       last_counts ? "last" : "first");
        VECTOR_FREE(other);
    }
    if (*definition == NONE || last_counts) *definition = (uint32_t)program->code.count - 1;
}

bool fflt_can_run_off(const FfltProgram *program) {
    for (size_t at = program->code.count; at-- > 0;) {
        FfltCommand command = program->code.items[at].command;
        if (command == FFLT_MARK) return true;
        if (command == FFLT_END || command == FFLT_JUMP || command == FFLT_RETURN) return false;
    }
    return true;
}

static void report_invalid(Job *job, FfltProgram *program) {
    const FfltInstruction *invalid = &VECTOR_LAST(program->code);
    const char *problem = buffer_string(&program->problem);
    /* Blank lines after a Whitespace program's end are common, and can never be reached. */
    program->invalid_is_reachable = fflt_can_run_off(program);
    if (job->language->form == FORM_FFLT)
        source_error(&job->source, invalid->position, "%s", problem);
    else if (program->invalid_is_reachable)
        source_foresee(&job->source, invalid->position,
                       "%s; the rest is ignored, and reaching it is an error", problem);
}

void fflt_append(Job *job, FfltProgram *program, FfltInstruction instruction) {
    VECTOR_PUSH(program->code, instruction);
    if (instruction.command == FFLT_MARK) define_label(job, program);
    if (instruction.command == FFLT_INVALID) report_invalid(job, program);
}

void fflt_free(FfltProgram *program) {
    VECTOR_FREE(program->code);
    VECTOR_FREE(program->places);
    VECTOR_FREE(program->macro_ends);
    names_free(&program->labels);
    VECTOR_FREE(program->marks);
    names_free(&program->odd_numbers);
    names_free(&program->variable_names);
    VECTOR_FREE(program->variables);
    VECTOR_FREE(program->tail);
    VECTOR_FREE(program->problem);
}
