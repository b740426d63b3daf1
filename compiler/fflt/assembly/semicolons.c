/* Some assemblers put ; between instructions, where here it starts a comment. */
#include "compiler/fflt/assembly/assembly.h"

/* Whether the lexemes, with the first last, are whole instructions and labels. */
static bool are_instructions(const Assembler *assembler, const Source *source, Lexemes lexemes) {
    while (lexemes.count) {
        Lexeme word = VECTOR_POP(lexemes);
        Slice text = lexeme_text(source, &word);
        const Macro *macro = assembly_macro(assembler, text);
        Mnemonic mnemonic = assembly_mnemonic(assembler, text);
        if (word.has_colon) continue;
        if (!macro && mnemonic == MNEMONIC_COUNT) return false;
        bool has_value =
            lexemes.count && (VECTOR_LAST(lexemes).kind != LEXEME_WORD ||
                              assembly_value(assembler, lexeme_text(source, &VECTOR_LAST(lexemes))));
        size_t operands = macro ? macro->parameters.count : mnemonic_has_label(mnemonic) || has_value;
        if (operands > lexemes.count || (!macro && mnemonic_has_number(mnemonic) && !has_value)) return false;
        lexemes.count -= operands;
    }
    return true;
}

/* Only in a file that separates instructions so is a ; close to the one before, or followed by another. */
typedef enum { READS_AS_NOTHING, READS_AS_PROSE, READS_AS_CODE, READS_AS_SEPARATOR } Verdict;

/* Judges the text up to the next ; or the end of the line. */
static Verdict judge(const Assembler *assembler, const Semicolon *semicolon) {
    const Source *source = &assembler->job->source;
    Slice rest = slice_from(buffer_slice(&source->text), semicolon->offset + 1);
    Source comment = {0};
    Lexemes lexemes = {0};
    Semicolons later = {0};
    buffer_append(&comment.text, slice_take_line(&rest));
    assembly_lex(&comment, 0, &later, &lexemes);
    Verdict verdict = comment.errors || !are_instructions(assembler, &comment, lexemes) ? READS_AS_PROSE
                      : !lexemes.count                                                  ? READS_AS_NOTHING
                      : semicolon->is_close || later.count                              ? READS_AS_SEPARATOR
                                                                                        : READS_AS_CODE;
    /* A comment may be a caption, or spell its instruction out, as in `sub ; subtract`. */
    if (verdict >= READS_AS_CODE && lexemes.count == 1 && !later.count) {
        Slice word = lexeme_text(&comment, lexemes.items),
              before = lexeme_text(source, &semicolon->first_on_line);
        Mnemonic mnemonic = assembly_mnemonic(assembler, word);
        if (mnemonic != MNEMONIC_COUNT && mnemonic == assembly_mnemonic(assembler, before) &&
            !slices_equal(word, before))
            verdict = READS_AS_NOTHING;
        if (lexemes.items->has_colon) verdict = READS_AS_PROSE;
    }
    VECTOR_FREE(lexemes);
    VECTOR_FREE(later);
    source_free(&comment);
    return verdict;
}

/* Any comment may happen to be an instruction, as in `dup ; test 0`. A file is written the other way if no
 * ; starts prose, or if after instructions there are more separators than prose. */
void assembly_check_semicolons(const Assembler *assembler, const Semicolons *semicolons) {
    size_t prose = 0, prose_after_code = 0, separators = 0;
    const Semicolon *first = NULL;
    VECTOR_EACH(semicolon, *semicolons) {
        bool follows_code = semicolon->first_on_line.kind;
        if (prose && !follows_code) continue;
        Verdict verdict = judge(assembler, semicolon);
        prose += verdict == READS_AS_PROSE;
        prose_after_code += verdict == READS_AS_PROSE && follows_code;
        if (verdict < READS_AS_CODE || !follows_code) continue;
        if (!first || (!separators && verdict == READS_AS_SEPARATOR)) first = semicolon;
        separators += verdict == READS_AS_SEPARATOR;
    }
    if (!first || (prose && separators <= prose_after_code)) return;
    Source *source = &assembler->job->source;
    source_error(source, source_position(source, source->text.items + first->offset),
                 "this ';' would make a comment of an instruction; if it separates instructions, use "
                 "--semicolons, and if it starts a comment, write # or use --semicolon-comments");
}
