/* Compiles and runs programs inside the calling process, for the property tests and the fuzzers. */
#pragma once

#include "compiler/language.h"

/* Both return false, silently, if the text is refused. */
bool compile_text(const char *language, Slice text, Dialect dialect, bool optimise, Buffer *bytecode);
bool convert_text(const char *language, Slice text, const char *target, uint64_t seed, Buffer *converted);

/* What a run did, as text. */
typedef struct {
    bool decided; /* It was valid, and ended within the budget of steps and memory. */
    size_t traces;
    Buffer summary; /* Its status, error position and message, and output. */
    Buffer stack;
} Outcome;

typedef enum {
    ENGINE_PLAIN, /* The only one with a budget: run the others on what it has decided. */
    ENGINE_FAST,
    ENGINE_EAGER, /* Translates everything at once, and collects after every allocation. */
} Engine;

Outcome execute(Slice bytecode, Engine engine);
void outcome_free(Outcome *outcome);

/* Runs `reference` plainly, and `other` on every engine. On a difference, describes it and returns false. */
bool runs_alike(Slice reference, Slice other, Outcome *expected, Buffer *difference);
