/* A window of adjacent cells of the codebox. */
#pragma once

#include "common/numbers/value.h"

/* What a write to a cell must do. Every cell starts guarded.
 *
 *                   written, and never was code
 *       guarded ─────────────────────────────────▶ PLAIN
 *          │    ◀─────────────────────────────────
 *          │         lowered as code, which also marks it CODE
 *          │ written, and is or was code
 *          ▼                     written again
 *      REWRITTEN ───────────────────────────────▶ PLAIN and VOLATILE, for good
 *
 * Writing a PLAIN cell is a store. Writing any other also drops the paths across it, so a cell drops code at
 * most twice. */
enum {
    MARK_PLAIN = 1,
    MARK_CODE = 2,
    MARK_REWRITTEN = 4,
    MARK_VOLATILE = 8, /* Code reads it as it runs. */

    /* Apart from those states: */
    MARK_WRITTEN = 16,  /* It counts as in use. */
    MARK_STORED = 32,   /* Translated code stores to it with no check, and must go if it stops being plain. */
    MARK_SITE = 64,     /* Some path may start here. */
    MARK_CHANGED = 128, /* The write that made it volatile gave it another value. */
};

typedef struct {
    Value *cells;
    uint8_t *marks;
    Value offset; /* Added to a column, gives its index. */
    uint64_t capacity;
    uint32_t used, source_length;
} Row;
