#include "compiler/source.h"

enum { MOST_MESSAGES = 10 };

Slice source_program(const Source *source) {
    return slice_from(buffer_slice(&source->text), source->start);
}

Document source_document(const Source *source) {
    return (Document){slice_of(source->name ? source->name : ""), buffer_slice(&source->text),
                      &source->notes};
}

void source_label(Source *source, Position position, Slice name) {
    if (source->annotations.wanted == ANNOTATE_NAMES) notes_add(&source->notes, NOTE_LABEL, position, name);
}

Position source_position(Source *source, const char *at) {
    Slice text = buffer_slice(&source->text);
    size_t offset = (size_t)(at - text.bytes), from = source->known_offset;
    Position position = source->known_position;
    if (offset < from || !position.line) {
        position = (Position){1, 1};
        from = 0;
    }
    for (; from < offset; from++) {
        bool line_ends = text.bytes[from] == '\n';
        position.line += line_ends;
        position.column = line_ends ? 1 : position.column + ((text.bytes[from] & 0xC0) != 0x80);
    }
    source->known_offset = offset;
    return source->known_position = position;
}

void source_comment(Source *source, Slice text) {
    if (source->annotations.wanted < ANNOTATE_EVERYTHING || !(text = slice_trim(text)).length) return;
    uint32_t offset = VECTOR_PUSH(source->comments, (uint32_t)(text.bytes - source->text.items));
    VECTOR_PUSH(source->comments, offset + (uint32_t)text.length);
}

void source_annotate_comments(Source *source) {
    source_comment(source, slice_range(buffer_slice(&source->text), 0, source->start));
    for (size_t i = 0; i < source->comments.count; i += 2) {
        Position start = source_position(source, source->text.items + source->comments.items[i]);
        annotation_begin(&source->annotations, ANNOTATION_COMMENT, start,
                         source_position(source, source->text.items + source->comments.items[i + 1]));
    }
}

static void say(Source *source, Severity severity, Position position, const char *format, va_list arguments) {
    size_t count =
        severity == SEVERITY_NOTE ? 0 : ++*(severity == SEVERITY_ERROR ? &source->errors : &source->warnings);
    source->kept_last = count <= MOST_MESSAGES;
    if (count > MOST_MESSAGES + 1) return;
    Buffer message = {0};
    if (source->kept_last) {
        buffer_vprintf(&message, format, arguments);
    } else {
        buffer_printf(&message, "there are more %s, not shown",
                      severity == SEVERITY_ERROR ? "errors" : "warnings");
        severity = SEVERITY_NOTE;
        position = (Position){0};
    }
    VECTOR_PUSH(source->diagnostics, (Diagnostic){severity, position, .message = message});
}

void source_error(Source *source, Position position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(source, SEVERITY_ERROR, position, format, arguments);
    va_end(arguments);
}

void source_warning(Source *source, Position position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(source, SEVERITY_WARNING, position, format, arguments);
    va_end(arguments);
}

void source_note(Source *source, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(source, SEVERITY_NOTE, (Position){0}, format, arguments);
    va_end(arguments);
}

void source_advise(Source *source, const char *format, ...) {
    if (!source->kept_last) return;
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&VECTOR_LAST(source->diagnostics).message, format, arguments);
    va_end(arguments);
}

void source_offer(Source *source, Slice faulty, const char *format, ...) {
    if (!source->kept_last) return;
    buffer_append(&VECTOR_LAST(source->diagnostics).faulty, faulty);
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&VECTOR_LAST(source->diagnostics).cure, format, arguments);
    va_end(arguments);
}

void source_suggest(Source *source, const Suggestion *suggestion) {
    if (!source->kept_last || !suggestion->nearest.length) return;
    suggestion_append(&VECTOR_LAST(source->diagnostics).message, suggestion, "");
    source_offer(source, suggestion->word, "%.*s", SLICE_ARGUMENTS(suggestion->nearest));
}

void source_foresee(Source *source, Position position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (source->holds_back && source->warnings < MOST_MESSAGES) {
        source->warnings++;
        buffer_printf(&source->foreseen, "%u %u ", position.line, position.column);
        buffer_vprintf(&source->foreseen, format, arguments);
        VECTOR_PUSH(source->foreseen, '\n');
    } else {
        say(source, SEVERITY_WARNING, position, format, arguments);
    }
    va_end(arguments);
}

uint32_t source_measure(const Source *source, const Diagnostic *diagnostic, bool by_character) {
    if (diagnostic->faulty.count) return (uint32_t)utf8_count(buffer_slice(&diagnostic->faulty));
    Slice text = buffer_slice(&source->text), rest = {"", 0};
    for (uint32_t line = 0; line < diagnostic->position.line; line++) {
        if (!text.length) return 0;
        rest = slice_take_line(&text);
    }
    for (uint32_t column = 1; column < diagnostic->position.column && rest.length; column++) utf8_take(&rest);
    if (!rest.length || by_character) return rest.length > 0;

    Slice quoted = buffer_slice(&diagnostic->message);
    quoted = slice_from(quoted, MIN(slice_find(quoted, '\'') + 1, quoted.length));
    quoted.length = slice_find(quoted, '\'');
    bool is_here = quoted.length && quoted.length <= rest.length &&
                   slices_equal(quoted, slice_range(rest, 0, quoted.length));
    size_t length = utf8_count(is_here ? quoted : slice_take_word(&rest, ','));
    return (uint32_t)MAX(length, 1);
}

void source_free(Source *source) {
    VECTOR_EACH(diagnostic, source->diagnostics) {
        VECTOR_FREE(diagnostic->message);
        VECTOR_FREE(diagnostic->faulty);
        VECTOR_FREE(diagnostic->cure);
    }
    VECTOR_FREE(source->diagnostics);
    VECTOR_FREE(source->text);
    VECTOR_FREE(source->foreseen);
    VECTOR_FREE(source->comments);
    annotations_free(&source->annotations);
    notes_free(&source->notes);
}
