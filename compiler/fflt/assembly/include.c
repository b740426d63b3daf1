#include "compiler/compile.h"
#include "compiler/decode.h"
#include "compiler/fflt/assembly/assembly.h"

enum { DEEPEST_INCLUDE = 100 };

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
static const char *read_included(Reader *reader, const char *path, Buffer *name, size_t *start) {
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
    const char *obstacle = problem ? NULL : decode_obstacle(buffer_slice(&bytes), false);
    if (obstacle) {
        name->count = 0;
        buffer_printf(name, "it %s", obstacle);
        problem = buffer_string(name);
    } else if (!problem) {
        names_intern(&assembler->file_names, buffer_slice(name));
        *start = append_file(&job->source, buffer_slice(name), &bytes);
    }
    VECTOR_FREE(bytes);
    return problem;
}

size_t reader_include(Reader *reader, const Lexeme *keyword) {
    Lexeme quoted = reader_take(reader);
    Slice text = text_of(reader, &quoted);
    if (!quoted.kind || quoted.has_colon || slice_find(text, '\0') < text.length) {
        reader_fail(reader, keyword, "include needs a file's name");
        return 0;
    }
    Buffer path = {0}, name = {0};
    bool has_quotes = quoted.kind == LEXEME_STRING;
    buffer_append(&path, slice_range(text, has_quotes, text.length - has_quotes));
    if (!has_quotes && !*extension_of(buffer_string(&path))) buffer_printf(&path, ".wsa");
    size_t start = 0;
    const char *problem = read_included(reader, buffer_string(&path), &name, &start);
    if (problem)
        reader_fail(reader, keyword, "cannot include '%.*s': %s",
                    SLICE_ARGUMENTS(slice_abridge(buffer_slice(&path))), problem);
    /* Without the file's macros and labels, all that follows would be wrong too. */
    reader->assembler->has_given_up |= problem != NULL;
    VECTOR_FREE(path);
    VECTOR_FREE(name);
    return start;
}
