/* Labels in assembly.
 *
 * The specification lets anything follow a mnemonic, so `print_all:` is a print and `jmpz away` a jump by 1.
 * They keep those meanings unless the file has a label that could be nothing else. */
#pragma once

#include "compiler/fython/fython.h"
#include "compiler/names.h"

typedef struct {
    uint32_t jump, label;
    Position position;
} LabelUse;

typedef struct {
    bool are_in_use;
    Names names;
    Indexes places; /* By label: the instruction that follows it, or NONE. */
    VECTOR(LabelUse) uses;
} Labels;

Labels labels_open(Slice text);

/* Both take what they find from the start of `line`. `at` is the index of that line's instruction. */
void labels_define(Labels *labels, Source *source, Slice *line, size_t at);
Slice labels_take_use(Labels *labels, Source *source, Slice *line, size_t at);

/* Sets the jumps' parameters, and frees the labels. */
void labels_resolve(Labels *labels, Source *source, FythonProgram *program);
