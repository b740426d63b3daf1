#include "compiler/annotation.h"

#include <stdlib.h>

static void end_texts(Annotations *annotations) {
    for (Said said = 0; said < SAID_COUNT; said++) {
        VECTOR_PUSH(annotations->texts[said], '\0');
        if (annotations->texts[said].count >= UINT32_MAX) memory_exhausted(EXHAUSTED_PROGRAM);
    }
}

Buffer *annotation_begin(Annotations *annotations, AnnotationKind kind, Position start, Position end) {
    static const uint8_t categories[] = {[ANNOTATION_OPERAND] = CATEGORY_VALUE,
                                         [ANNOTATION_LABEL] = CATEGORY_FLOW,
                                         [ANNOTATION_COMMENT] = CATEGORY_COMMENT};
    if (annotations->wanted < (kind == ANNOTATION_COMMENT ? ANNOTATE_EVERYTHING : ANNOTATE_NAMES))
        return NULL;
    end_texts(annotations);
    Annotation annotation = {start, end, kind, .category = categories[kind]};
    for (Said said = 0; said < SAID_COUNT; said++)
        annotation.said[said] = (uint32_t)annotations->texts[said].count;
    VECTOR_PUSH(annotations->list, annotation);
    return &annotations->texts[SAID_MEANING];
}

Buffer *annotation_detail(Annotations *annotations) {
    return annotations->wanted == ANNOTATE_EVERYTHING ? &annotations->texts[SAID_DETAIL] : NULL;
}

Buffer *annotation_hint(Annotations *annotations) {
    return annotations->wanted == ANNOTATE_EVERYTHING ? &annotations->texts[SAID_HINT] : NULL;
}

void annotation_add_to_hint(Annotations *annotations, Said said) {
    Buffer *hint = annotation_hint(annotations);
    if (hint)
        buffer_append(hint, slice_from(buffer_slice(&annotations->texts[said]),
                                       VECTOR_LAST(annotations->list).said[said]));
}

void annotations_add_symbol(Annotations *annotations, Symbol symbol, Slice name, Slice identity) {
    if (annotations->wanted < ANNOTATE_EVERYTHING) return;
    if (!symbol.end.line)
        symbol.end = (Position){symbol.start.line, symbol.start.column + (uint32_t)utf8_count(name)};
    symbol.name = names_intern(&annotations->names, name);
    symbol.identity = names_intern(&annotations->names, identity);
    VECTOR_PUSH(annotations->symbols, symbol);
}

void annotations_add_name(Annotations *annotations, SymbolKind kind, bool defines, Position start,
                          Slice name) {
    annotations_add_symbol(annotations, (Symbol){kind, defines, .start = start}, name, name);
}

/* Those that start at one place stay in the order that they were made in. */
static int by_start(const void *a, const void *b) {
    const Annotation *x = a, *y = b;
    if (comes_before(x->start, y->start)) return -1;
    return comes_before(y->start, x->start) ? 1 : (x->said[0] > y->said[0]) - (x->said[0] < y->said[0]);
}

void annotations_finish(Annotations *annotations) {
    if (!annotations->list.count) return;
    end_texts(annotations);
    qsort(annotations->list.items, annotations->list.count, sizeof(Annotation), by_start);

    /* A comment ends an annotation that runs to the end of its line. Inside any other, it is left out. */
    Annotation *last = annotations->list.items;
    for (const Annotation *next = last + 1; next <= &VECTOR_LAST(annotations->list); next++) {
        bool is_comment = is_plain_comment(annotations, next);
        if (is_comment && !last->end.column && last->end.line == next->start.line) last->end = next->start;
        if (!is_comment || !comes_before(next->start, last->end)) *++last = *next;
    }
    annotations->list.count = (size_t)(last + 1 - annotations->list.items);
}

void annotations_free(Annotations *annotations) {
    VECTOR_FREE(annotations->list);
    for (Said said = 0; said < SAID_COUNT; said++) VECTOR_FREE(annotations->texts[said]);
    VECTOR_FREE(annotations->picture);
    VECTOR_FREE(annotations->symbols);
    names_free(&annotations->names);
}
