/* The lexemes of one file, with what its macros have put in front. */
#include "compiler/fflt/assembly/assembly.h"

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

Position reader_end(const Reader *reader) {
    Position end = reader->last.position;
    end.column += (uint32_t)utf8_count(text_of(reader, &reader->last)) + reader->last.has_colon;
    return end;
}

void reader_fail(Reader *reader, const Lexeme *at, const char *format, ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    if (at->depth) buffer_printf(&message, " (in the macro %.*s)", SHOWN(reader, &reader->first));
    source_error(&reader->assembler->job->source, at->depth ? reader->first.position : at->position, "%s",
                 buffer_string(&message));
    VECTOR_FREE(message);
}

bool reader_may_expand(Reader *reader, const Lexeme *at) {
    enum { FREE_EXPANSION = 4 << 20, EXPANSION_PER_BYTE = 32 };
    if (reader->assembler->expanded <=
        FREE_EXPANSION + EXPANSION_PER_BYTE * (uint64_t)source_of(reader)->text.count)
        return true;
    reader_fail(reader, at, "macros and names have made more than %d MiB of text, and %d times the source",
                FREE_EXPANSION >> 20, EXPANSION_PER_BYTE);
    reader->assembler->has_given_up = true;
    return false;
}
