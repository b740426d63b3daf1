#include "compiler/fflt/assembly/assembly.h"

enum { DEEPEST_MACRO = 100 };

/* LEXEME_END if the word stands for no argument. */
static LexemeKind parameter_kind(Slice word) {
    return slice_equals(word, "$number")   ? LEXEME_NUMBER
           : slice_equals(word, "$string") ? LEXEME_STRING
           : slice_equals(word, "$label")  ? LEXEME_WORD
                                           : LEXEME_END;
}

static bool next_is(const Reader *reader, Slice word) {
    Lexeme next = reader_peek(reader, 0);
    return slices_equal(text_of(reader, &next), word);
}

static void define_macro(Reader *reader, const Lexeme *keyword) {
    Assembler *assembler = reader->assembler;
    Lexeme name = reader_take(reader), lexeme;
    Macro macro = {0};
    while ((lexeme = reader_take(reader)).kind && !slice_equals(text_of(reader, &lexeme), "$$")) {
        Slice text = text_of(reader, &lexeme);
        if (parameter_kind(text)) VECTOR_PUSH(macro.parameters, (char)parameter_kind(text));
        /* Whitelips' own library writes the name after $redef too, and means it once. */
        if (slice_equals(text, "$redef") && next_is(reader, text_of(reader, &name))) reader_take(reader);
        if (slice_equals(text, "$redef"))
            lexeme = (Lexeme){LEXEME_WORD, .offset = name.offset, .length = name.length};
        VECTOR_PUSH(macro.body, lexeme);
    }
    if (name.kind != LEXEME_WORD || !name.has_colon)
        reader_fail(reader, keyword, "a macro is written 'macro NAME: ... $$'");
    else if (!lexeme.kind)
        reader_fail(reader, keyword, "this macro has no closing $$");
    if (assembler->job->watched) VECTOR_PUSH(assembler->program->macro_ends, lexeme.position);
    if (name.kind)
        annotations_add_name(&source_of(reader)->annotations, SYMBOL_MACRO, true, name.position,
                             text_of(reader, &name));
    uint32_t index = names_intern(&assembler->macro_names, text_of(reader, &name));
    if (index == assembler->macros.count) VECTOR_PUSH(assembler->macros, (Macro){0});
    SWAP(assembler->macros.items[index], macro);
    VECTOR_FREE(macro.body);
    VECTOR_FREE(macro.parameters);
}

/* Trying counts as expanding, or many failed calls of a macro with many parameters would take quadratic time.
 */
static bool arguments_suit(const Reader *reader, const Macro *macro) {
    for (size_t i = 0; i < macro->parameters.count; i++) {
        LexemeKind kind = (LexemeKind)macro->parameters.items[i];
        Lexeme argument = kind == LEXEME_WORD ? reader_peek(reader, i) : reader_peek_value(reader, i);
        reader->assembler->expanded += argument.length;
        if (kind == LEXEME_NUMBER ? !is_number(reader, &argument)
                                  : argument.kind != kind || argument.has_colon)
            return false;
    }
    return true;
}

static bool is_own_label(Slice word) {
    return word.length > 1 && *word.bytes == '$' && is_digit(word.bytes[1]);
}

static void call_macro(Reader *reader, const Lexeme *word, const Macro *macro) {
    Assembler *assembler = reader->assembler;
    Lexemes arguments = {0};
    VECTOR_EACH(kind, macro->parameters)
        VECTOR_PUSH(arguments, *kind == LEXEME_WORD ? reader_take(reader) : reader_take_value(reader));
    assembler->calls++;
    if (word->position.line)
        annotations_add_name(&source_of(reader)->annotations, SYMBOL_MACRO, false, word->position,
                             text_of(reader, word));
    for (size_t i = macro->body.count; i-- > 0;) {
        Lexeme lexeme = macro->body.items[i];
        if (is_own_label(text_of(reader, &lexeme))) lexeme.call = assembler->calls;
        if (parameter_kind(text_of(reader, &lexeme)) && arguments.count) {
            lexeme = VECTOR_POP(arguments);
            lexeme.has_colon = macro->body.items[i].has_colon;
        }
        lexeme.depth = (uint16_t)(word->depth + 1);
        assembler->expanded += lexeme.length + 1;
        VECTOR_PUSH(reader->pending, lexeme);
    }
    VECTOR_FREE(arguments);
}

/* Returns whether the macro took the word. */
static bool try_macro(Reader *reader, const Lexeme *word, const Macro *macro) {
    Assembler *assembler = reader->assembler;
    Slice name = slice_abridge(text_of(reader, word));
    if (word->depth >= DEEPEST_MACRO) {
        reader_fail(reader, word, "the macro %.*s is called in a loop, or over %d deep",
                    SLICE_ARGUMENTS(name), DEEPEST_MACRO);
    } else if (reader_may_expand(reader, word)) {
        bool suits = arguments_suit(reader, macro);
        if (suits) call_macro(reader, word, macro);
        return suits;
    }
    return assembler->has_given_up = true;
}

bool reader_expand(Reader *reader, const Lexeme *word) {
    Slice name = text_of(reader, word);
    const Macro *macro = assembly_macro(reader->assembler, name);
    if (macro) return try_macro(reader, word, macro);
    bool defines = slice_equals_any_case(name, "macro");
    if (defines) define_macro(reader, word);
    return defines;
}
