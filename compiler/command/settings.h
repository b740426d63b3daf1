/* esoc's command line. */
#pragma once

#include "common/command/run_options.h"
#include "compiler/compile.h"

/* What is done with bytecode. */
typedef enum {
    PACKAGE_NONE,
    PACKAGE_EXECUTABLE,
    PACKAGE_PAGE,
    PACKAGE_NATIVE,
    PACKAGE_C,
    PACKAGE_COUNT
} Packaging;

typedef struct {
    const char *path, *code; /* Exactly one is set. */
    const char *output, *vm;
    VECTOR(const char *) include_folders;
    const Language *language; /* NULL if neither --lang nor the extension says. */
    const char *emit_name;
    bool names_language, run, force, unoptimised;
    Dialect dialect;
    RunOptions run_options;
    Product product; /* Its kind is set by settings_resolve. */
    Packaging packaging;
} Settings;

static inline bool writes_binary(const Settings *settings) {
    return settings->product.kind == PRODUCT_BYTECODE && settings->packaging != PACKAGE_C;
}

static inline bool makes_c(const Settings *settings) {
    return settings->packaging == PACKAGE_NATIVE || settings->packaging == PACKAGE_C;
}

/* These exit on bad usage. The second checks all that depends on the language, which must be known. */
Settings settings_parse(char **words);
void settings_resolve(Settings *settings);

/* The same for a file that is bytecode already. */
void settings_resolve_for_bytecode(const Settings *settings);
