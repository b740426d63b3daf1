#include "compiler/annotation.h"

#include <stdlib.h>

static void close_text(Annotations *annotations) {
    if (!annotations->is_open) return;
    if (annotations->texts.count >= UINT32_MAX) memory_exhausted(EXHAUSTED_PROGRAM);
    Annotation *annotation = &VECTOR_LAST(annotations->list);
    Text *text = annotations->in_detail ? &annotation->detail : &annotation->meaning;
    text->length = (uint32_t)annotations->texts.count - text->offset;
    if (!annotations->in_detail) annotation->detail.offset = (uint32_t)annotations->texts.count;
    VECTOR_PUSH(annotations->texts, '\0');
    annotations->is_open = annotations->in_detail = false;
}

Buffer *annotation_begin(Annotations *annotations, AnnotationKind kind, Position start, Position end) {
    if (annotations->wanted < (kind == ANNOTATION_COMMENT ? ANNOTATE_EVERYTHING : ANNOTATE_NAMES))
        return NULL;
    close_text(annotations);
    VECTOR_PUSH(annotations->list,
                (Annotation){kind, start, end, .meaning.offset = (uint32_t)annotations->texts.count});
    annotations->is_open = true;
    return &annotations->texts;
}

void annotation_repeat(Annotations *annotations, size_t index, Position start, Position end) {
    close_text(annotations);
    Annotation copy = annotations->list.items[index];
    copy.start = start;
    copy.end = end;
    VECTOR_PUSH(annotations->list, copy);
}

Buffer *annotation_detail(Annotations *annotations) {
    if (annotations->wanted < ANNOTATE_EVERYTHING) return NULL;
    if (annotations->in_detail) return &annotations->texts;
    close_text(annotations);
    VECTOR_LAST(annotations->list).detail.offset = (uint32_t)annotations->texts.count;
    annotations->is_open = annotations->in_detail = true;
    return &annotations->texts;
}

void annotations_add_symbol(Annotations *annotations, Symbol symbol, Slice name, Slice identity) {
    if (annotations->wanted < ANNOTATE_EVERYTHING) return;
    if (!symbol.end.line) {
        symbol.end = symbol.start;
        for (Slice rest = name; rest.length; symbol.end.column++) utf8_take(&rest);
    }
    symbol.name = names_intern(&annotations->names, name);
    symbol.identity = names_intern(&annotations->names, identity);
    VECTOR_PUSH(annotations->symbols, symbol);
}

void annotations_add_name(Annotations *annotations, SymbolKind kind, bool defines, Position start,
                          Slice name) {
    annotations_add_symbol(annotations, (Symbol){kind, defines, .start = start}, name, name);
}

static int by_start(const void *a, const void *b) {
    const Annotation *x = a, *y = b;
    if (same_position(x->start, y->start)) return x->meaning.offset < y->meaning.offset ? -1 : 1;
    return comes_before(x->start, y->start) ? -1 : 1;
}

void annotations_finish(Annotations *annotations) {
    close_text(annotations);
    size_t sorted = 1;
    while (sorted < annotations->list.count &&
           by_start(&annotations->list.items[sorted - 1], &annotations->list.items[sorted]) < 0)
        sorted++;
    if (sorted < annotations->list.count)
        qsort(annotations->list.items, annotations->list.count, sizeof(Annotation), by_start);
}

Slice annotation_text(const Annotations *annotations, Text text) {
    return (Slice){annotations->texts.items + text.offset, text.length};
}

void annotations_free(Annotations *annotations) {
    VECTOR_FREE(annotations->list);
    VECTOR_FREE(annotations->texts);
    VECTOR_FREE(annotations->picture);
    VECTOR_FREE(annotations->symbols);
    names_free(&annotations->names);
}
