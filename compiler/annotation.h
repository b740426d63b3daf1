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

/* As esovm_category. */
typedef enum {
    CATEGORY_STACK,
    CATEGORY_VALUE,
    CATEGORY_FLOW,
    CATEGORY_IO,
    CATEGORY_MEMORY,
    CATEGORY_MATHS,
    CATEGORY_QUOTED,
    CATEGORY_COMMENT
} Category;

/* What a part does, how that comes about, and what an editor shows beside it. */
typedef enum { SAID_MEANING, SAID_DETAIL, SAID_HINT, SAID_COUNT } Said;

typedef struct {
    Position start, end; /* The end is just past it. Column 0 there stands for the end of that line. */
    uint8_t kind;
    uint8_t row;               /* In the language's instructions.def, plus 1, or 0. */
    uint8_t category;          /* If it has no row. */
    uint32_t said[SAID_COUNT]; /* Where each begins in its text. */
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
    Buffer texts[SAID_COUNT]; /* A NUL ends each annotation's. */
    bool wants_picture;
    Buffer picture; /* Shown before the list, in which comments are then left out. */
    VECTOR(Symbol) symbols;
    Names names;
} Annotations;

/* Begins an annotation, and returns where to append its meaning, or NULL if it is not wanted. */
Buffer *annotation_begin(Annotations *annotations, AnnotationKind kind, Position start, Position end);

/* Where to append the last one's detail and hint, or NULL. */
Buffer *annotation_detail(Annotations *annotations);
Buffer *annotation_hint(Annotations *annotations);

/* Appends what has been said of the last one so far to its hint. */
void annotation_add_to_hint(Annotations *annotations, Said said);

/* Says which instruction the last one is. */
static inline void annotation_set_row(Annotations *annotations, uint32_t row) {
    VECTOR_LAST(annotations->list).row = (uint8_t)(row + 1);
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

static inline const char *annotation_text(const Annotations *annotations, const Annotation *annotation,
                                          Said said) {
    return annotations->texts[said].items + annotation->said[said];
}

static inline bool is_plain_comment(const Annotations *annotations, const Annotation *annotation) {
    return annotation->kind == ANNOTATION_COMMENT && !*annotation_text(annotations, annotation, SAID_MEANING);
}

/* explain.c. The first gives a column to each end that stands for a line's. The second lists the source
 * beside them. */
void explain_ends(Annotations *annotations, const Document *document);
void explain(const Annotations *annotations, const Document *document, Buffer *out);
