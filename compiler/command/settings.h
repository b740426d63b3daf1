/* esoc's command line. */
#pragma once

#include "common/command/run_options.h"
#include "compiler/compile.h"

typedef enum { EMIT_BYTECODE, EMIT_EXECUTABLE, EMIT_LISTING, EMIT_SOURCE } EmitKind;

typedef struct {
    const char *path, *code; /* Exactly one is set. */
    const char *output;
    const Language *language; /* NULL if neither --lang nor the extension says. */
    const char *emit_name;
    bool run, unoptimised;
    DebugLevel keep;
    Dialect dialect;
    RunOptions run_options;

    /* Set by settings_resolve. */
    EmitKind emit;
    const Language *target; /* For EMIT_SOURCE. */
} Settings;

/* These exit on bad usage. The second checks all that depends on the language, which must be known. */
Settings settings_parse(char **words);
void settings_resolve(Settings *settings);
