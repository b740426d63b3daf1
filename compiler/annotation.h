/* What each part of a source means. Front ends say it as they read, and it becomes --emit=explain, the
 * library's spans, and the names that travel with an embedded source. */
#pragma once

#include "common/bytecode/module.h"
#include "compiler/names.h"

typedef enum {
    ANNOTATION_INSTRUCTION,
    ANNOTATION_OPERAND,
    ANNOTATION_LABEL,
    ANNOTATION_COMMENT
} AnnotationKind;

/* What is said of a part. A long source says the same again and again, so parts mostly share one. */
typedef struct {
    AnnotationKind kind;
    Text meaning, detail;
    uint32_t row; /* In the language's instructions.def, plus 1, or 0. */
} Sense;

typedef struct {
    Position start, end; /* The end is just past it. Column 0 there stands for the end of that line. */
    uint32_t sense;
} Annotation;

typedef enum { SYMBOL_LABEL, SYMBOL_MACRO, SYMBOL_VARIABLE } SymbolKind;

/* One mention of a name. */
typedef struct {
    SymbolKind kind;
    bool defines;
    Position start, end;
    uint32_t identity, name; /* Both in Annotations.names. */
} Symbol;

typedef struct {
    enum { ANNOTATE_NOTHING, ANNOTATE_NAMES, ANNOTATE_EVERYTHING } wanted;
    VECTOR(Annotation) list;
    VECTOR(Sense) senses;
    uint32_t *recent_senses; /* By hash. */
    Buffer texts;
    bool is_open, in_detail; /* The last sense is still being written. */
    bool wants_picture;
    Buffer picture; /* Shown before the list, in which comments are then left out. */
    VECTOR(Symbol) symbols;
    Names names;
} Annotations;

/* Begins an annotation, and returns where to append its meaning, or NULL if it is not wanted. */
Buffer *annotation_begin(Annotations *annotations, AnnotationKind kind, Position start, Position end);

/* Ends the last one, and returns its sense. There is no need to, except to use that again. */
uint32_t annotation_end(Annotations *annotations);

/* The last one must have been ended. */
static inline void annotation_add(Annotations *annotations, uint32_t sense, Position start, Position end) {
    VECTOR_PUSH(annotations->list, (Annotation){start, end, sense});
}

/* Where to append how that comes about, or NULL. */
Buffer *annotation_detail(Annotations *annotations);

/* Says which instruction the last one is. */
static inline void annotation_set_row(Annotations *annotations, uint32_t row) {
    VECTOR_LAST(annotations->senses).row = row + 1;
}

/* Mentions of one kind with the same `identity` are of the same thing. A local label's name is not enough.
 * With no end, it ends where its name does. */
void annotations_add_symbol(Annotations *annotations, Symbol symbol, Slice name, Slice identity);

/* The same for a name that is written as it is, at `start`. */
void annotations_add_name(Annotations *annotations, SymbolKind kind, bool defines, Position start,
                          Slice name);

/* Puts the list in order, with a NUL after each text. */
void annotations_finish(Annotations *annotations);
void annotations_free(Annotations *annotations);

static inline const Sense *annotation_sense(const Annotations *annotations, const Annotation *annotation) {
    return &annotations->senses.items[annotation->sense];
}

static inline Slice annotation_text(const Annotations *annotations, Text text) {
    return (Slice){annotations->texts.items + text.offset, text.length};
}

/* explain.c. The first gives a column to each end that stands for a line's. The second lists the source
 * beside them. */
void explain_ends(Annotations *annotations, const Document *document);
void explain(const Annotations *annotations, const Document *document, Buffer *out);
