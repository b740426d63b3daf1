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
        size_t operands = macro ? macro->parameters.count
                                : mnemonic_has_label(mnemonic) || mnemonic_has_number(mnemonic) ||
                                      (lexemes.count && VECTOR_LAST(lexemes).kind != LEXEME_WORD);
        if (operands > lexemes.count) return false;
        if (!macro && mnemonic_has_number(mnemonic) && VECTOR_LAST(lexemes).kind == LEXEME_WORD) return false;
        lexemes.count -= operands;
    }
    return true;
}

typedef enum { READS_AS_NOTHING, READS_AS_PROSE, READS_AS_CODE } Verdict;

static Verdict judge(const Assembler *assembler, const Semicolon *semicolon) {
    Slice text = buffer_slice(&assembler->job->source.text), rest = slice_from(text, semicolon->offset + 1);
    Source comment = {0};
    Lexemes lexemes = {0};
    buffer_append(&comment.text, slice_take_line(&rest));
    assembly_lex(&comment, 0, NULL, &lexemes);
    Verdict verdict = comment.errors || !are_instructions(assembler, &comment, lexemes) ? READS_AS_PROSE
                      : lexemes.count                                                   ? READS_AS_CODE
                                                                                        : READS_AS_NOTHING;
    /* A comment may only name its instruction or say where it leads: `sub ; subtract`, `jz done ; exit`. */
    if (verdict == READS_AS_CODE && lexemes.count <= 2) {
        Slice first = lexeme_text(&comment, &VECTOR_LAST(lexemes));
        Slice before = lexeme_text(&assembler->job->source, &semicolon->first_on_line);
        Mnemonic instruction = assembly_mnemonic(assembler, before);
        bool repeats = assembly_mnemonic(assembler, first) == instruction;
        if (semicolon->is_close ? repeats && !slices_equal(first, before)
                                : repeats || mnemonic_has_label(instruction))
            verdict = READS_AS_NOTHING;
        if (VECTOR_LAST(lexemes).has_colon && lexemes.count == 1) verdict = READS_AS_PROSE;
    }
    VECTOR_FREE(lexemes);
    source_free(&comment);
    return verdict;
}

/* Any comment may happen to be an instruction, as in `dup ; test 0`. A file is written the other way if no
 * ; starts prose, or if most of those that follow an instruction are close to it and start another. */
void assembly_check_semicolons(Assembler *assembler) {
    size_t prose = 0, prose_after_code = 0, close_code = 0;
    const Semicolon *first = NULL;
    VECTOR_EACH(semicolon, assembler->semicolons) {
        bool follows_code = semicolon->first_on_line.kind;
        if (prose && !follows_code) continue;
        Verdict verdict = judge(assembler, semicolon);
        prose += verdict == READS_AS_PROSE;
        prose_after_code += verdict == READS_AS_PROSE && follows_code;
        if (verdict != READS_AS_CODE || !follows_code) continue;
        if (!first || (!close_code && semicolon->is_close)) first = semicolon;
        close_code += semicolon->is_close;
    }
    if (!first || (prose && close_code <= prose_after_code)) return;
    Source *source = &assembler->job->source;
    source_warning(
        source, source_position(source, source->text.items + first->offset),
        "';' starts a comment, so the rest of this line is ignored; if it separates instructions in "
        "this file, use --semicolons");
}
