/* Code that finds a label by a computed ID, when every LABEL has a constant one. */
#pragma once

#include "common/bytecode/builder.h"

typedef struct {
    Value id;
    uint32_t holder; /* The register with its resume point, or 0 until it has run. */
    uint32_t resume; /* That point, or 0 if the label has several. */
} KnownLabel;

typedef VECTOR(KnownLabel) KnownLabels;

/* Emits a subroutine that replaces an ID with its resume point, or with 0. */
void wordy_emit_label_search(Builder *builder, const KnownLabels *labels);
