#include "common/base/document.h"

#include "common/base/visible.h"

void notes_add(Notes *notes, NoteKind kind, Position position, Slice text) {
    size_t offset = notes->texts.count;
    if (text.length > UINT32_MAX - offset) memory_exhausted(EXHAUSTED_PROGRAM);
    buffer_append(&notes->texts, text);
    VECTOR_PUSH(notes->lists[kind], (Note){position, (uint32_t)offset, (uint32_t)text.length});
}

Slice note_text(const Notes *notes, const Note *note) {
    return slice_range(buffer_slice(&notes->texts), note->offset, (size_t)note->offset + note->length);
}

const Note *latest_note(const Notes *notes, NoteKind kind, Position position) {
    size_t low = 0, high = notes->lists[kind].count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (comes_before(position, notes->lists[kind].items[middle].position))
            high = middle;
        else
            low = middle + 1;
    }
    return low ? &notes->lists[kind].items[low - 1] : NULL;
}

Slice notes_find(const Notes *notes, NoteKind kind, Position position) {
    const Note *note = latest_note(notes, kind, position);
    return note && same_position(note->position, position) ? note_text(notes, note) : (Slice){"", 0};
}

void notes_free(Notes *notes) {
    for (NoteKind kind = 0; kind < NOTE_KINDS; kind++) VECTOR_FREE(notes->lists[kind]);
    VECTOR_FREE(notes->texts);
}

Whereabouts document_origin(const Document *document, Position position) {
    const Note *note = latest_note(document->notes, NOTE_FILE, (Position){position.line, UINT32_MAX});
    if (!note || !note->position.line) return (Whereabouts){document->name, false, position};
    position.line -= note->position.line - 1;
    return (Whereabouts){note_text(document->notes, note), true, position};
}

void document_append_position(Buffer *out, const Document *document, Position position, bool with_file) {
    Whereabouts origin = document_origin(document, position);
    if (with_file || origin.is_included) {
        visible_append(out, origin.file);
        VECTOR_PUSH(*out, ':');
    }
    buffer_printf(out, "%u:%u", origin.position.line, origin.position.column);
}

size_t document_draw(Buffer *out, const Document *document, uint32_t character) {
    enum { TAB_WIDTH = 4 };
    Slice glyph = notes_find(document->notes, NOTE_GLYPH, (Position){0, character});
    if (glyph.length) return visible_append_character(out, utf8_take(&glyph));
    if (character != '\t') return visible_append_character(out, character);
    buffer_repeat(out, ' ', TAB_WIDTH);
    return TAB_WIDTH;
}

Slice document_take_line(const Document *document, Slice *rest) {
    size_t before = rest->length;
    Slice line = slice_take_line(rest);
    if (notes_find(document->notes, NOTE_GLYPH, (Position){0, '\n'}).length)
        line.length = before - rest->length;
    return line;
}
