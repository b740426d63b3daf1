/* From a source's bytes to bytecode, its listing, its explanation, or the source in another form. */
#pragma once

#include "compiler/language.h"

enum { LARGEST_SOURCE = 256 << 20 };

typedef enum { KEEP_NOTHING, KEEP_POSITIONS, KEEP_SOURCE } DebugLevel;

typedef enum {
    PRODUCT_BYTECODE,
    PRODUCT_LISTING,
    PRODUCT_EXPLANATION,
    PRODUCT_TEXT,
    PRODUCT_SOURCE
} ProductKind;

/* What --emit calls each but the last. */
extern const char *const product_names[PRODUCT_SOURCE];

typedef struct {
    ProductKind kind;
    const Language *target; /* For PRODUCT_SOURCE. */
    bool optimise;
    DebugLevel keep;
    const char *recorded_name; /* What run-time messages call the source. */
    bool is_unlisted;          /* An explanation is wanted only as annotations. */
} Product;

/* Sets the kind and the target from a name that --emit takes. Returns false if the language has no such form.
 */
bool product_choose(Product *product, const Language *language, const char *name);

/* Takes the bytes as the job's source, and the options of its #! line. The job may have no language yet, and
 * cannot be compiled if it still has none. Both return false if the source now has errors. */
bool compile_prepare(Job *job, Buffer *bytes);
bool compile(Job *job, const Product *product, Buffer *result);
