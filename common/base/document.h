/* A source text, and the notes with which tools can show it without knowing its language. */
#pragma once

#include "common/base/position.h"
#include "common/base/text.h"

typedef enum {
    NOTE_INSTRUCTION, /* The name of the one there. On line 0: of a cell that holds the column's number. */
    NOTE_LABEL,       /* A name for the code that follows. */
    NOTE_FILE,        /* The text from this line on is that file's. */
    NOTE_GLYPH,       /* On line 0: what to draw for the character with the column's number. */
    NOTE_SUBROUTINE,  /* A label that is called. */
    NOTE_KINDS
} NoteKind;

typedef struct {
    Position position;
    uint32_t offset, length;
} Note;

typedef VECTOR(Note) NoteList; /* In order of position. */

typedef struct {
    NoteList lists[NOTE_KINDS];
    Buffer texts;
} Notes;

void notes_add(Notes *notes, NoteKind kind, Position position, Slice text);
Slice note_text(const Notes *notes, const Note *note);

/* The last one that is not after the position, or NULL. */
const Note *latest_note(const Notes *notes, NoteKind kind, Position position);

/* The text of the note at exactly that position, or nothing. */
Slice notes_find(const Notes *notes, NoteKind kind, Position position);
void notes_free(Notes *notes);

/* The text may be empty, and so may the name. */
typedef struct {
    Slice name, text;
    const Notes *notes;
} Document;

/* Where a position of the whole text is in its own file. */
typedef struct {
    Slice file;
    bool is_included;
    Position position;
} Whereabouts;

Whereabouts document_origin(const Document *document, Position position);

/* As LINE:COLUMN, after FILE: if that is asked for or is an included one. */
void document_append_position(Buffer *out, const Document *document, Position position, bool with_file);

/* Appends a character of the text so that it can be seen, and returns the columns taken. */
size_t document_draw(Buffer *out, const Document *document, uint32_t character);

/* Removes the first line from `rest`. It keeps its line feed if that is drawn. */
Slice document_take_line(const Document *document, Slice *rest);
