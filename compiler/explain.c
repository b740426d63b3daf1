/* --emit=explain: a row for each annotation, with its position, its piece of the source, its meaning and why.
 */
#include "common/base/visible.h"
#include "compiler/annotation.h"

enum { WIDEST_SOURCE = 44, WIDEST_MEANING = 24, GAP = 2 };

/* Annotations are in order, so one pass over the text finds them all. */
typedef struct {
    Slice rest;
    Position at;
} Cursor;

static void advance(Cursor *cursor, Position to) {
    while (cursor->rest.length &&
           (comes_before(cursor->at, to) || (!to.column && cursor->at.line == to.line))) {
        if (*cursor->rest.bytes == '\n' && cursor->at.line == to.line) return;
        bool line_ends = utf8_take(&cursor->rest) == '\n';
        cursor->at = line_ends ? (Position){cursor->at.line + 1, 1}
                               : (Position){cursor->at.line, cursor->at.column + 1};
    }
}

void explain_ends(Annotations *annotations, const Document *document) {
    Cursor cursor = {document->text, {1, 1}};
    VECTOR_EACH(annotation, annotations->list) {
        if (annotation->end.column) continue;
        advance(&cursor, annotation->end);
        annotation->end = cursor.at;
    }
}

static Slice take_piece(Cursor *cursor, const Annotation *annotation) {
    advance(cursor, annotation->start);
    const char *start = cursor->rest.bytes;
    advance(cursor, annotation->end);
    return (Slice){start, (size_t)(cursor->rest.bytes - start)};
}

/* On one line. Where some characters have glyphs, those are the code, and the rest is left out. */
static size_t draw_piece(Buffer *out, const Document *document, Slice piece) {
    size_t columns = 0;
    bool has_glyphs = document->notes->lists[NOTE_GLYPH].count;
    while (piece.length) {
        uint32_t character = utf8_take(&piece);
        if (has_glyphs && !notes_find(document->notes, NOTE_GLYPH, (Position){0, character}).length) continue;
        if (!has_glyphs && (character == '\n' || character == '\t')) {
            piece = slice_trim_start(piece);
            character = ' ';
        }
        columns += document_draw(out, document, character);
    }
    return columns;
}

typedef struct {
    size_t position, source, meaning;
} Widths;

static void pad(Buffer *out, size_t used, size_t width) {
    buffer_repeat(out, ' ', GAP + width - MIN(used, width));
}

/* Returns what each column took. */
static Widths append_row(Buffer *out, const Annotations *annotations, const Document *document,
                         const Annotation *annotation, Slice piece, Widths widths) {
    size_t start = out->count;
    document_append_position(out, document, annotation->start, false);
    Widths used = {.position = out->count - start};
    pad(out, used.position, widths.position);
    used.source = draw_piece(out, document, piece);
    if (used.source > widths.source) {
        VECTOR_PUSH(*out, '\n');
        pad(out, 0, widths.position + GAP + widths.source);
    } else {
        pad(out, used.source, widths.source);
    }
    used.meaning = visible_append(out, slice_of(annotation_text(annotations, annotation, SAID_MEANING)));
    Slice detail = slice_of(annotation_text(annotations, annotation, SAID_DETAIL));
    if (detail.length) pad(out, used.meaning, widths.meaning);
    visible_append(out, detail);
    VECTOR_PUSH(*out, '\n');
    return used;
}

static bool is_listed(const Annotations *annotations, const Annotation *annotation) {
    return annotation->kind != ANNOTATION_COMMENT ||
           !(annotations->picture.count || is_plain_comment(annotations, annotation));
}

void explain(const Annotations *annotations, const Document *document, Buffer *out) {
    Widths widths = {0};
    Buffer scratch = {0};
    Cursor cursor = {document->text, {1, 1}};
    VECTOR_EACH(annotation, annotations->list) {
        Slice piece = take_piece(&cursor, annotation);
        if (!is_listed(annotations, annotation)) continue;
        Widths used = append_row(&scratch, annotations, document, annotation, piece, (Widths){0});
        scratch.count = 0;
        widths.position = MAX(widths.position, used.position);
        if (used.source <= WIDEST_SOURCE) widths.source = MAX(widths.source, used.source);
        if (used.meaning <= WIDEST_MEANING) widths.meaning = MAX(widths.meaning, used.meaning);
    }
    VECTOR_FREE(scratch);

    buffer_append(out, buffer_slice(&annotations->picture));
    cursor = (Cursor){document->text, {1, 1}};
    VECTOR_EACH(annotation, annotations->list) {
        if (is_listed(annotations, annotation))
            append_row(out, annotations, document, annotation, take_piece(&cursor, annotation), widths);
    }
}
