/* What each part of a source means. Front ends say it as they read, and it becomes --emit=explain, the
 * library's spans, and the names that travel with an embedded source. */
#pragma once

#include "common/bytecode/module.h"

typedef enum {
    ANNOTATION_INSTRUCTION,
    ANNOTATION_OPERAND,
    ANNOTATION_LABEL,
    ANNOTATION_COMMENT
} AnnotationKind;

typedef struct {
    AnnotationKind kind;
    Position start, end; /* The end is just past it. Column 0 there stands for the end of that line. */
    Text meaning, detail;
} Annotation;

typedef struct {
    enum { ANNOTATE_NOTHING, ANNOTATE_NAMES, ANNOTATE_EVERYTHING } wanted;
    VECTOR(Annotation) list;
    Buffer texts;
    bool is_open, in_detail; /* The last one's text is still being written. */
    Buffer picture;          /* Shown before the list. */
} Annotations;

/* Begins an annotation, and returns where to append its meaning, or NULL if it is not wanted. */
Buffer *annotation_begin(Annotations *annotations, AnnotationKind kind, Position start, Position end);

/* Where to append how that comes about, or NULL. */
Buffer *annotation_detail(Annotations *annotations);

/* Puts the list in order, with a NUL after each text. */
void annotations_finish(Annotations *annotations);
Slice annotation_text(const Annotations *annotations, Text text);
void annotations_free(Annotations *annotations);

/* explain.c: lists the source beside its annotations, and settles their ends. */
void explain(Annotations *annotations, const Document *document, Buffer *out);
