/* Joins bytecode to esovm, which is looked for beside esoc and then on PATH. These exit if they cannot. */
#pragma once

#include "common/base/text.h"
#include "common/command/run_options.h"

typedef VECTOR(char *) Words;

/* What `esoc --run` hands to esovm. */
typedef struct {
    Buffer bytecode; /* One file after another, */
    Words names;     /* and what to call each. */
    const char *foreseen;
} Payload;

/* Becomes esovm. */
_Noreturn void runtime_run(const Payload *payload, const RunOptions *options, bool plain);

/* Finds one of our own files, beside esoc or where it is installed. Returns false if it is not there. */
bool runtime_find_file(const char *name, Buffer *path);
