/* Chooses the reader for a form. */
#include "compiler/fflt/fflt.h"

static void draw_blanks(Notes *notes) {
    notes_add(notes, NOTE_GLYPH, (Position){0, '\t'}, slice_of("→"));
    notes_add(notes, NOTE_GLYPH, (Position){0, '\n'}, slice_of("↵"));
    notes_add(notes, NOTE_GLYPH, (Position){0, ' '}, slice_of("·"));
}

void fflt_parse(Job *job, FfltProgram *program) {
    Buffer letters = {0};
    switch (job->language->form) {
    case FORM_ASSEMBLY: fflt_assemble(job, program); break;
    case FORM_LETTERS:
        fflt_read_notation(&job->source, &letters);
        fflt_read_tokens(job, program, buffer_slice(&letters));
        VECTOR_FREE(letters);
        break;
    default:
        if (job->language->form == FORM_WHITESPACE) draw_blanks(&job->source.notes);
        fflt_check_text(job);
        fflt_read_tokens(job, program, source_program(&job->source));
    }
}
