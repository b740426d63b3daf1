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
    VECTOR(const char *) paths;
    const char *path, *code; /* The source in hand. Exactly one is set. */
    const char *output, *vm, *about;
    VECTOR(const char *) include_folders;
    const Language *language; /* NULL if neither --lang nor the extension says. */
    const char *emit_name;
    bool names_language, run, force, unoptimised;
    Dialect dialect;
    RunOptions run_options;
    Product product; /* Its kind is set by settings_resolve. */
    Packaging packaging;
} Settings;

static inline bool has_source_file(const Settings *settings) {
    return settings->path && strcmp(settings->path, "-") != 0;
}

static inline bool writes_binary(const Settings *settings) {
    return settings->product.kind == PRODUCT_BYTECODE && settings->packaging != PACKAGE_C;
}

/* These exit on bad usage. The second checks all that depends on the language, which must be known. */
Settings settings_parse(char **words);
void settings_resolve(Settings *settings);

/* The same for a file that is bytecode already. */
void settings_resolve_for_bytecode(const Settings *settings);

/* Takes one of the paths in hand. */
void settings_choose_path(Settings *settings, const char *path);
