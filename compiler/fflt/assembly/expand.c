#include "compiler/compile.h"
#include "compiler/decode.h"
#include "compiler/fflt/assembly/assembly.h"

/* What macros make, in bytes, is held to a multiple of the source. */
enum { DEEPEST_MACRO = 100, DEEPEST_INCLUDE = 100, FREE_EXPANSION = 4 << 20, EXPANSION_PER_BYTE = 32 };

Lexeme reader_peek(const Reader *reader, size_t ahead) {
    size_t count = reader->assembler->has_given_up ? 0 : reader->pending.count;
    return ahead < count ? reader->pending.items[count - 1 - ahead]
                         : (Lexeme){.position = reader->first.position};
}

Lexeme reader_take(Reader *reader) {
    Lexeme lexeme = reader_peek(reader, 0);
    reader->pending.count -= lexeme.kind != LEXEME_END;
    if (lexeme.kind && !lexeme.depth) reader->last = lexeme;
    return lexeme;
}

static Slice text_of(const Reader *reader, const Lexeme *lexeme) {
    return lexeme_text(&reader->assembler->job->source, lexeme);
}

void reader_fail(Reader *reader, const Lexeme *at, const char *format, ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    if (at->depth)
        buffer_printf(&message, " (in the macro %.*s)",
                      SLICE_ARGUMENTS(slice_abridge(text_of(reader, &reader->first))));
    source_error(&reader->assembler->job->source, at->depth ? reader->first.position : at->position, "%s",
                 buffer_string(&message));
    VECTOR_FREE(message);
}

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
    uint32_t index = names_intern(&assembler->macro_names, text_of(reader, &name));
    if (index == assembler->macros.count) VECTOR_PUSH(assembler->macros, (Macro){0});
    SWAP(assembler->macros.items[index], macro);
    VECTOR_FREE(macro.body);
    VECTOR_FREE(macro.parameters);
}

const Macro *assembly_macro(const Assembler *assembler, Slice name) {
    uint32_t index = names_find(&assembler->macro_names, name);
    return index == NONE ? NULL : &assembler->macros.items[index];
}

/* Trying counts as expanding, or many failed calls of a macro with many parameters would take quadratic time.
 */
static bool arguments_suit(const Reader *reader, const Macro *macro) {
    for (size_t i = 0; i < macro->parameters.count; i++) {
        Lexeme argument = reader_peek(reader, i);
        reader->assembler->expanded += argument.length;
        LexemeKind kind = (LexemeKind)macro->parameters.items[i];
        if (kind == LEXEME_NUMBER ? !assembly_is_number(&reader->assembler->job->source, &argument)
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
    for (size_t i = 0; i < macro->parameters.count; i++) VECTOR_PUSH(arguments, reader_take(reader));
    assembler->calls++;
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
    } else if (assembler->expanded >
               FREE_EXPANSION + EXPANSION_PER_BYTE * (uint64_t)assembler->job->source.text.count) {
        reader_fail(reader, word, "macros have made more than %d MiB of text, and %d times the source",
                    FREE_EXPANSION >> 20, EXPANSION_PER_BYTE);
    } else {
        bool suits = arguments_suit(reader, macro);
        if (suits) call_macro(reader, word, macro);
        return suits;
    }
    return assembler->has_given_up = true;
}

/* Returns where its program starts in the source's text. */
static size_t append_file(Source *source, Slice name, Buffer *bytes) {
    Source file = {0};
    decode_source(&file, bytes);
    if (source->text.count + file.text.count >= LARGEST_SOURCE) memory_exhausted(EXHAUSTED_SOURCE);
    if (VECTOR_LAST(source->text) != '\n') VECTOR_PUSH(source->text, '\n');
    size_t start = source->text.count;
    Position position = source_position(source, source->text.items + start);
    /* An empty file has a line too, so that no two begin at one. */
    buffer_append(&source->text, file.text.count ? buffer_slice(&file.text) : slice_of("\n"));
    notes_add(&source->notes, NOTE_FILE, position, name);
    VECTOR_EACH(said, file.diagnostics) source_warning(source, position, "%s", buffer_string(&said->message));
    start += file.start;
    source_free(&file);
    return start;
}

/* Returns NULL, or what is wrong. A file that has been read already is passed over. */
static const char *read_included(Reader *reader, const char *path, Buffer *name) {
    Assembler *assembler = reader->assembler;
    Job *job = assembler->job;
    if (!job->include) return "only a source that is a file can include others";
    Buffer from = {0}, bytes = {0};
    buffer_append(&from, names_spelling(&assembler->file_names, reader->file));
    const char *problem = job->include->find(job->source.name, buffer_string(&from), path, name);
    VECTOR_FREE(from);
    if (problem) return problem;
    uint32_t file = names_find(&assembler->file_names, buffer_slice(name));
    if (file != NONE) return assembler->files.items[file].is_open ? "the includes go round in a loop" : NULL;
    if (assembler->depth >= DEEPEST_INCLUDE) return "the includes are nested too deeply";

    problem = job->include->read(job->source.name, buffer_string(name), &bytes);
    const char *obstacle = problem ? NULL : decode_obstacle(buffer_slice(&bytes), false);
    if (obstacle) {
        name->count = 0;
        buffer_printf(name, "it %s", obstacle);
        problem = buffer_string(name);
    } else if (!problem) {
        names_intern(&assembler->file_names, buffer_slice(name));
        assembly_read_file(assembler, append_file(&job->source, buffer_slice(name), &bytes));
    }
    VECTOR_FREE(bytes);
    return problem;
}

static void include(Reader *reader, const Lexeme *keyword) {
    Lexeme quoted = reader_take(reader);
    Slice text = text_of(reader, &quoted);
    if (quoted.kind != LEXEME_STRING || slice_find(text, '\0') < text.length) {
        reader_fail(reader, keyword, "include needs a file's name in quotes");
        return;
    }
    Buffer path = {0}, name = {0};
    buffer_append(&path, slice_range(text, 1, text.length - 1));
    const char *problem = read_included(reader, buffer_string(&path), &name);
    if (problem)
        reader_fail(reader, keyword, "cannot include '%.*s': %s",
                    SLICE_ARGUMENTS(slice_abridge(buffer_slice(&path))), problem);
    /* Without the file's macros and labels, all that follows would be wrong too. */
    reader->assembler->has_given_up |= problem != NULL;
    VECTOR_FREE(path);
    VECTOR_FREE(name);
}

bool reader_expand(Reader *reader, const Lexeme *word) {
    Slice name = text_of(reader, word);
    const Macro *macro = assembly_macro(reader->assembler, name);
    if (macro) return try_macro(reader, word, macro);
    bool defines = slice_equals_any_case(name, "macro"), includes = slice_equals_any_case(name, "include");
    if (defines) define_macro(reader, word);
    if (includes) include(reader, word);
    return defines || includes;
}
