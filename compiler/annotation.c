#include "compiler/annotation.h"

#include "common/base/hash.h"

enum { RECENT_SENSES = 1024 };

static void end_text(Annotations *annotations, Text *text) {
    if (annotations->texts.count >= UINT32_MAX) memory_exhausted(EXHAUSTED_PROGRAM);
    text->length = (uint32_t)annotations->texts.count - text->offset;
    VECTOR_PUSH(annotations->texts, '\0');
}

/* The meaning and the detail, which follows it. */
static Slice texts_of(const Annotations *annotations, const Sense *sense) {
    return slice_range(buffer_slice(&annotations->texts), sense->meaning.offset,
                       (size_t)sense->detail.offset + sense->detail.length);
}

/* Gives the last sense's index, or drops it for an equal one. */
static uint32_t share_last_sense(Annotations *annotations) {
    if (!annotations->recent_senses)
        annotations->recent_senses = memory_allocate(RECENT_SENSES, sizeof(uint32_t));
    const Sense *last = &VECTOR_LAST(annotations->senses);
    Slice texts = texts_of(annotations, last);
    uint32_t *recent = &annotations->recent_senses[hash_bytes(texts.bytes, texts.length, 0) % RECENT_SENSES];
    const Sense *known = &annotations->senses.items[*recent];
    if (known == last || known->kind != last->kind || known->row != last->row ||
        known->meaning.length != last->meaning.length || !slices_equal(texts_of(annotations, known), texts))
        return *recent = (uint32_t)annotations->senses.count - 1;
    annotations->texts.count = last->meaning.offset;
    annotations->senses.count--;
    return *recent;
}

uint32_t annotation_end(Annotations *annotations) {
    Sense *sense = &VECTOR_LAST(annotations->senses);
    end_text(annotations, annotations->in_detail ? &sense->detail : &sense->meaning);
    if (!annotations->in_detail) sense->detail.offset = sense->meaning.offset + sense->meaning.length;
    annotations->is_open = annotations->in_detail = false;
    return VECTOR_LAST(annotations->list).sense = share_last_sense(annotations);
}

Buffer *annotation_begin(Annotations *annotations, AnnotationKind kind, Position start, Position end) {
    if (annotations->wanted < (kind == ANNOTATION_COMMENT ? ANNOTATE_EVERYTHING : ANNOTATE_NAMES))
        return NULL;
    if (annotations->is_open) annotation_end(annotations);
    VECTOR_PUSH(annotations->senses, (Sense){kind, .meaning.offset = (uint32_t)annotations->texts.count});
    annotation_add(annotations, NONE, start, end);
    annotations->is_open = true;
    return &annotations->texts;
}

Buffer *annotation_detail(Annotations *annotations) {
    if (annotations->wanted < ANNOTATE_EVERYTHING) return NULL;
    if (annotations->in_detail) return &annotations->texts;
    Sense *sense = &VECTOR_LAST(annotations->senses);
    end_text(annotations, &sense->meaning);
    sense->detail.offset = (uint32_t)annotations->texts.count;
    annotations->in_detail = true;
    return &annotations->texts;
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

static size_t count_in_order(const Annotation *items, size_t count) {
    size_t run = MIN(count, 1);
    while (run < count && !comes_before(items[run].start, items[run - 1].start)) run++;
    return run;
}

/* A merge of the runs that are in order, which are few. Unlike qsort, it keeps ties as they are. */
static void sort_by_start(Annotation *items, size_t count) {
    Annotation *spare = NULL;
    while (count_in_order(items, count) < count) {
        if (!spare) spare = memory_allocate(count, sizeof *spare);
        memcpy(spare, items, count * sizeof *spare);
        for (size_t at = 0; at < count;) {
            size_t left = at, middle = left + count_in_order(spare + left, count - left);
            size_t right = middle, end = right + count_in_order(spare + right, count - right);
            for (; at < end; at++) {
                bool takes_right =
                    left == middle || (right < end && comes_before(spare[right].start, spare[left].start));
                items[at] = spare[takes_right ? right++ : left++];
            }
        }
    }
    memory_free(spare);
}

void annotations_finish(Annotations *annotations) {
    if (annotations->is_open) annotation_end(annotations);
    sort_by_start(annotations->list.items, annotations->list.count);
}

void annotations_free(Annotations *annotations) {
    VECTOR_FREE(annotations->list);
    VECTOR_FREE(annotations->senses);
    memory_free(annotations->recent_senses);
    annotations->recent_senses = NULL;
    VECTOR_FREE(annotations->texts);
    VECTOR_FREE(annotations->picture);
    VECTOR_FREE(annotations->symbols);
    names_free(&annotations->names);
}
