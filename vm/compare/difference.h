/* Where an output first departs from the one that was expected. */
#pragma once

#include "common/base/text.h"

typedef struct {
    size_t line;         /* From 1, or 0 if they agree. */
    Slice expected, got; /* That line of each. Its bytes are NULL past the end. */
} Difference;

/* Unless it is to be `exact`, it passes over a byte-order mark in `expected`, and blanks at the end of a line
 * or of the whole. */
Difference difference_find(Slice expected, Slice got, bool exact);

/* Quotes the part of one line round where it differs from the other. */
void difference_append_line(Buffer *out, Slice line, Slice other);
