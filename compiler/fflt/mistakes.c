/* Every character but the three tokens is a comment, so a damaged or misspelt program still compiles. */
#include "compiler/fflt/fflt.h"

/* A word with both tokens and other letters is English, not code. One warning to a line is enough. */
static void check_comments(Source *source) {
    Slice text = source_program(source);
    for (size_t at = 0; at < text.length; at++) {
        size_t start = at, tokens = 0;
        for (; at < text.length && is_letter(text.bytes[at]); at++) {
            int letter = text.bytes[at] | 0x20;
            tokens += letter == 'f' || letter == 'l' || letter == 't';
        }
        if (!tokens || tokens == at - start) continue;
        source_warning(source, source_position(source, text.bytes + start),
                       "the f, l and t of '%.*s' are code, in a comment too; use words without those letters",
                       SLICE_ARGUMENTS(slice_abridge(slice_range(text, start, at))));
        at += slice_find(slice_from(text, at), '\n');
    }
}

/* Whether it can reach no invalid instruction, and defines each label that it uses. */
static bool is_whole_program(const Job *job, Slice text) {
    Job trial = {.language = job->language};
    buffer_append(&trial.source.text, text);
    FfltProgram program = {0};
    fflt_read_tokens(&trial, &program, source_program(&trial.source));
    bool is_whole = !program.invalid_is_reachable;
    VECTOR_EACH(mark, program.marks) is_whole &= *mark != NONE;
    fflt_free(&program);
    source_free(&trial.source);
    return is_whole;
}

/* Authors put them between the words of a comment, so the warning is for a program that plain spaces would
 * mend. */
static void check_no_break_spaces(Job *job) {
    enum { NO_BREAK_SPACE = 0xA0 };
    Slice text = source_program(&job->source);
    size_t first = slice_search(text, slice_of("\xC2\xA0"));
    if (first == text.length) return;
    Buffer mended = {0};
    bool has_comments = false;
    for (Slice rest = text; rest.length;) {
        uint32_t character = utf8_take(&rest);
        has_comments |= !is_space(character);
        buffer_append_character(&mended, character == NO_BREAK_SPACE ? ' ' : character);
    }
    if (is_whole_program(job, buffer_slice(&mended)) && (!has_comments || !is_whole_program(job, text)))
        source_warning(&job->source, source_position(&job->source, text.bytes + first),
                       "this no-break space (U+00A0) is a comment; if a web page put such in for plain "
                       "spaces, change them back");
    VECTOR_FREE(mended);
}

static bool is_spelt_in_letters(Slice text) {
    size_t letters = 0, visible = 0;
    bool has_tab = false;
    for (Slice word; (word = slice_take_word(&text, ' ')).length || text.length;
         text = slice_trim_start(text)) {
        size_t length = 0;
        while (length < word.length && is_among(word.bytes[length], "STLNstln")) length++;
        visible += word.length;
        if (length < word.length) continue;
        letters += length;
        has_tab |= MIN(slice_find(word, 'T'), slice_find(word, 't')) < length;
    }
    return has_tab && letters >= 4 && 4 * letters >= visible;
}

/* With no tab, a program can neither compute nor print. */
static void check_tabs(Source *source) {
    Slice text = source_program(source);
    if (slice_find(text, '\t') < text.length) return;
    size_t run = slice_search(text, slice_of("    "));
    if (is_spelt_in_letters(text))
        source_warning(source, (Position){0},
                       "this seems to be written in the letters S, T and L, which Whitespace ignores; for "
                       "that, use --lang=whitespace-stl");
    else if (fflt_is_named_or_drawn(text))
        source_warning(
            source, (Position){0},
            "this seems to show its spaces, tabs and line feeds by names or signs, which Whitespace "
            "ignores; for that, use --lang=whitespace-stl");
    else if (run < text.length)
        source_warning(
            source, source_position(source, text.bytes + run),
            "there is no tab in this file, so it can neither compute nor print; if an editor or a web "
            "page turned its tabs into spaces, get the original again");
}

void fflt_check_text(Job *job) {
    if (job->language->form == FORM_FFLT) {
        check_comments(&job->source);
    } else {
        check_no_break_spaces(job);
        check_tabs(&job->source);
    }
}
