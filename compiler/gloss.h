/* What each part of a source means. Front ends say it as they read, and it becomes --emit=explain, the
 * library's spans, and the names that travel with an embedded source. */
#pragma once

#include "common/bytecode/module.h"

typedef enum { GLOSS_INSTRUCTION, GLOSS_OPERAND, GLOSS_LABEL, GLOSS_COMMENT } GlossKind;

typedef struct {
    GlossKind kind;
    Position start, end; /* The end is just past it. Column 0 there stands for the end of that line. */
    Text meaning, detail;
} Gloss;

typedef struct {
    enum { GLOSS_NOTHING, GLOSS_NAMES, GLOSS_EVERYTHING } wanted;
    VECTOR(Gloss) list;
    Buffer texts;
    bool is_open, in_detail; /* The last one's text is still being written. */
    Buffer picture;          /* Shown before the list. */
} Glosses;

/* Begins a gloss, and returns where to append its meaning, or NULL if it is not wanted. */
Buffer *gloss_begin(Glosses *glosses, GlossKind kind, Position start, Position end);

/* Where to append how that comes about, or NULL. */
Buffer *gloss_detail(Glosses *glosses);

/* Puts the list in order, with a NUL after each text. */
void glosses_finish(Glosses *glosses);
Slice gloss_text(const Glosses *glosses, Text text);
void glosses_free(Glosses *glosses);

/* explain.c: lists the source beside its glosses, and settles their ends. */
void explain(Glosses *glosses, const Document *document, Buffer *out);
