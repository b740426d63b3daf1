/* Places in a source, and what is said about them. */
#pragma once

#include "common/base/base.h"

/* Both count from 1, the column in characters. Line 0 is an unknown position. */
typedef struct {
    uint32_t line, column;
} Position;

static inline bool same_position(Position a, Position b) {
    return a.line == b.line && a.column == b.column;
}

static inline bool comes_before(Position a, Position b) {
    return a.line != b.line ? a.line < b.line : a.column < b.column;
}

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } Severity;
