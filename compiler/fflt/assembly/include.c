#include "compiler/compile.h"
#include "compiler/dialect.h"
#include "compiler/fflt/assembly/assembly.h"
#include "compiler/script.h"

enum { DEEPEST_INCLUDE = 100 };

/* Returns where its program starts in the source's text. */
static size_t append_file(Source *source, Slice name, const Source *file) {
    if (source->text.count + file->text.count >= LARGEST_SOURCE) memory_exhausted(EXHAUSTED_SOURCE);
    if (VECTOR_LAST(source->text) != '\n') VECTOR_PUSH(source->text, '\n');
    size_t start = source->text.count;
    Position position = source_position(source, source->text.items + start);
    /* An empty file has a line too, so that no two begin at one. */
    buffer_append(&source->text, file->text.count ? buffer_slice(&file->text) : slice_of("\n"));
    notes_add(&source->notes, NOTE_FILE, position, name);
    VECTOR_EACH(said, file->diagnostics) {
        Position at = said->position;
        source_error(source, (Position){position.line + at.line - 1, at.column}, "%s",
                     buffer_string(&said->message));
    }
    return start + file->start;
}

/* Its own #! line may say what a ; is there. */
static void take_file(Assembler *assembler, Slice name, Buffer *bytes, Inclusion *inclusion) {
    Source file = {0};
    decode_begin(&file, bytes);
    inclusion->dialect = script_read(&file).dialect;
    dialect_fall_back(&inclusion->dialect, &assembler->job->dialect);
    decode_finish(&file, HOLDS_TEXT, false);
    size_t start = append_file(&assembler->job->source, name, &file);
    assembler->has_given_up |= file.errors > 0;
    inclusion->start = file.errors ? 0 : start;
    source_free(&file);
}

/* Returns NULL, or what is wrong. A file that has been read already is passed over. */
static const char *read_included(Reader *reader, const char *path, Buffer *name, Inclusion *inclusion) {
    Assembler *assembler = reader->assembler;
    Job *job = assembler->job;
    if (!job->include) return "only a source that is a file can include others";
    Buffer from = {0}, bytes = {0};
    buffer_append(&from, names_spelling(&assembler->file_names, reader->file));
    const char *problem = job->include->find(job->include->context, buffer_string(&from), path, name);
    VECTOR_FREE(from);
    if (problem) return problem;
    uint32_t file = names_find(&assembler->file_names, buffer_slice(name));
    if (file != NONE) return assembler->files.items[file].is_open ? "the includes go round in a loop" : NULL;
    if (assembler->depth >= DEEPEST_INCLUDE) return "the includes are nested too deeply";

    problem = job->include->read(job->include->context, buffer_string(name), &bytes);
    if (!problem) {
        names_intern(&assembler->file_names, buffer_slice(name));
        take_file(assembler, buffer_slice(name), &bytes, inclusion);
    }
    VECTOR_FREE(bytes);
    return problem;
}

Inclusion reader_include(Reader *reader, const Lexeme *keyword) {
    Lexeme quoted =
        reader_peek_value(reader, 0).kind == LEXEME_STRING ? reader_take_value(reader) : reader_take(reader);
    Slice text = text_of(reader, &quoted);
    if (!quoted.kind || quoted.has_colon || slice_find(text, '\0') < text.length) {
        reader_fail(reader, keyword, "include needs a file's name");
        return (Inclusion){0};
    }
    Buffer path = {0}, name = {0};
    bool has_quotes = is_among(*text.bytes, "\"'");
    buffer_append(&path, slice_range(text, has_quotes, text.length - has_quotes));
    if (!has_quotes && !*extension_of(buffer_string(&path))) buffer_printf(&path, ".wsa");
    Inclusion inclusion = {0};
    const char *problem = read_included(reader, buffer_string(&path), &name, &inclusion);
    if (problem)
        reader_fail(reader, keyword, "cannot include '%.*s': %s",
                    SLICE_ARGUMENTS(slice_abridge(buffer_slice(&path))), problem);
    /* Without the file's macros and labels, all that follows would be wrong too. */
    reader->assembler->has_given_up |= problem != NULL;
    VECTOR_FREE(path);
    VECTOR_FREE(name);
    return inclusion;
}
