/* From a source's bytes to bytecode, its listing, or the source in another form. */
#pragma once

#include "compiler/language.h"

enum { LARGEST_SOURCE = 256 << 20 };

typedef enum { KEEP_NOTHING, KEEP_POSITIONS, KEEP_SOURCE } DebugLevel;

typedef struct {
    const Language *target; /* To convert to, or NULL to compile. */
    bool listing;           /* Give the bytecode as text. */
    bool optimise;
    DebugLevel keep;
    const char *recorded_name; /* What run-time messages call the source. */
} Product;

/* Takes the bytes, which have no obstacle. Returns false if the job's source now has errors. */
bool compile(Job *job, Buffer *bytes, const Product *product, Buffer *result);
