#include "compiler/gloss.h"

#include <stdlib.h>

static void close_text(Glosses *glosses) {
    if (!glosses->is_open) return;
    if (glosses->texts.count >= UINT32_MAX) memory_exhausted(EXHAUSTED_PROGRAM);
    Gloss *gloss = &VECTOR_LAST(glosses->list);
    Text *text = glosses->in_detail ? &gloss->detail : &gloss->meaning;
    text->length = (uint32_t)glosses->texts.count - text->offset;
    if (!glosses->in_detail) gloss->detail.offset = (uint32_t)glosses->texts.count;
    VECTOR_PUSH(glosses->texts, '\0');
    glosses->is_open = glosses->in_detail = false;
}

Buffer *gloss_begin(Glosses *glosses, GlossKind kind, Position start, Position end) {
    if (glosses->wanted < (kind == GLOSS_COMMENT ? GLOSS_EVERYTHING : GLOSS_NAMES)) return NULL;
    close_text(glosses);
    VECTOR_PUSH(glosses->list, (Gloss){kind, start, end, .meaning.offset = (uint32_t)glosses->texts.count});
    glosses->is_open = true;
    return &glosses->texts;
}

Buffer *gloss_detail(Glosses *glosses) {
    if (glosses->wanted < GLOSS_EVERYTHING) return NULL;
    if (glosses->in_detail) return &glosses->texts;
    close_text(glosses);
    VECTOR_LAST(glosses->list).detail.offset = (uint32_t)glosses->texts.count;
    glosses->is_open = glosses->in_detail = true;
    return &glosses->texts;
}

static int by_start(const void *a, const void *b) {
    const Gloss *x = a, *y = b;
    if (same_position(x->start, y->start)) return x->meaning.offset < y->meaning.offset ? -1 : 1;
    return comes_before(x->start, y->start) ? -1 : 1;
}

void glosses_finish(Glosses *glosses) {
    close_text(glosses);
    size_t sorted = 1;
    while (sorted < glosses->list.count &&
           by_start(&glosses->list.items[sorted - 1], &glosses->list.items[sorted]) < 0)
        sorted++;
    if (sorted < glosses->list.count)
        qsort(glosses->list.items, glosses->list.count, sizeof(Gloss), by_start);
}

Slice gloss_text(const Glosses *glosses, Text text) {
    return (Slice){glosses->texts.items + text.offset, text.length};
}

void glosses_free(Glosses *glosses) {
    VECTOR_FREE(glosses->list);
    VECTOR_FREE(glosses->texts);
    VECTOR_FREE(glosses->picture);
}
