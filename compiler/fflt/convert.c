/* Writes a program as FFLT, one instruction to a line, or as Whitespace. */
#include "compiler/fflt/fflt.h"

static void append_tokens(Buffer *out, Slice tokens, int form) {
    for (size_t i = 0; i < tokens.length; i++) {
        char token = tokens.bytes[i];
        VECTOR_PUSH(*out, (char)(form == FORM_FFLT ? token
                                 : token == 'F'    ? ' '
                                 : token == 'L'    ? '\t'
                                                   : '\n'));
    }
}

static void append_number(Buffer *out, Value number, int form) {
    IntegerView view;
    mpz_srcptr integer = view_integer(number, &view);
    append_tokens(out, slice_of(mpz_sgn(integer) < 0 ? "L" : "F"), form);
    for (size_t bit = mpz_sizeinbase(integer, 2); bit-- > 0;) {
        bool set = mpz_getlimbn(integer, (mp_size_t)(bit / GMP_NUMB_BITS)) >> bit % GMP_NUMB_BITS & 1;
        append_tokens(out, slice_of(set ? "L" : "F"), form);
    }
}

static void warn_of_differences(Job *job, const FfltProgram *program, int form) {
    const char *target = form == FORM_FFLT ? "FFLT" : "Whitespace";
    Rounding rounding = dialect_division(&job->dialect, fflt_usual_division(job->language->form));
    bool translating = form != job->language->form, divides = false, slides = false;
    VECTOR_EACH(instruction, program->code) {
        FfltCommand command = instruction->command;
        if ((command == FFLT_DIVIDE || command == FFLT_MODULO) && !divides &&
            rounding != fflt_usual_division(form)) {
            source_warning(
                &job->source, instruction->position,
                "%s rounds a division with a negative operand differently; compile the result with "
                "--division=%s to keep this program's results",
                target, rounding_names[rounding]);
            divides = true;
        }
        if (command == FFLT_SLIDE && instruction->number != 0 && !slides && translating) {
            source_warning(
                &job->source, instruction->position,
                "a slide by a negative number, or by too many, is an error in FFLT but not in Whitespace");
            slides = true;
        }
        if (command == FFLT_INVALID && program->invalid_is_reachable && !job->source.errors)
            source_warning(&job->source, instruction->position,
                           "the result leaves this out, and ends here with no error");
    }
}

void fflt_convert(Job *job, int form, Buffer *out) {
    FfltProgram program = {0};
    fflt_parse(job, &program);
    warn_of_differences(job, &program, form);

    /* Whitespace has no case to tell fL from FL, so such labels are numbered instead. */
    Slice spellings = buffer_slice(&program.labels.spellings);
    bool renumber = form == FORM_WHITESPACE &&
                    MIN(slice_find(spellings, 'f'), slice_find(spellings, 'l')) < spellings.length;
    for (uint32_t at = 0; at < program.code.count; at++) {
        const FfltInstruction *instruction = &program.code.items[at];
        FfltCommand command = instruction->command;
        /* The languages disagree on which of two definitions counts, so only that one is written. */
        if (command == FFLT_INVALID ||
            (command == FFLT_MARK && program.marks.items[instruction->label] != at))
            continue;
        append_tokens(out, slice_of(fflt_spellings[command]), form);
        if (fflt_has_number(command) || fflt_has_label(command)) {
            if (form == FORM_FFLT) VECTOR_PUSH(*out, ' ');
            if (fflt_has_number(command) || renumber)
                append_number(out, fflt_has_number(command) ? instruction->number : small(instruction->label),
                              form);
            else
                append_tokens(out, names_spelling(&program.labels, instruction->label), form);
            append_tokens(out, slice_of("T"), form);
        }
        if (form == FORM_FFLT) VECTOR_PUSH(*out, '\n');
    }
    fflt_free(&program);
}
