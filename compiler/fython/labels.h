/* Labels in assembly. */
#pragma once

#include "compiler/fython/fython.h"
#include "compiler/names.h"

typedef struct {
    uint32_t jump, label;
    Position position;
} LabelUse;

typedef struct {
    uint32_t place; /* The instruction that follows it, or NONE. */
    Position position;
    bool is_used;
} LabelDefinition;

typedef struct {
    Names names;
    VECTOR(LabelDefinition) definitions;
    VECTOR(LabelUse) uses;
} Labels;

/* Both take what they find from the start of `line`. `at` is the index of that line's instruction. */
void labels_define(Labels *labels, Source *source, Slice *line, size_t at);
Slice labels_take_use(Labels *labels, Source *source, Slice *line, size_t at);

/* Sets the jumps' parameters, and frees the labels. */
void labels_resolve(Labels *labels, Source *source, FythonProgram *program);
