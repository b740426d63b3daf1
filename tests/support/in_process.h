/* Compiles and runs programs inside the calling process, for the property tests and the fuzzers. */
#pragma once

#include "compiler/language.h"

/* Both return false, silently, if the text is refused. */
bool compile_text(const char *language, Slice text, Dialect dialect, bool optimise, Buffer *bytecode);
bool convert_text(const char *language, Slice text, const char *target, Dialect dialect, Buffer *converted);

/* Makes its explanation, and its bytecode with every name. */
bool explain_text(const char *language, Slice text, Buffer *listing, Buffer *bytecode);

/* What every run is given to read. */
extern const char test_input[];

/* What the translator did. `instructions` is all the bytecode that there has been. */
typedef struct {
    size_t instructions, covered, translated, traces, bytes, retirements, flushes;
    uint64_t work, misses;
} Counts;

/* What a run did, as text. */
typedef struct {
    bool decided; /* It was valid, and ended within the budget of steps and memory. */
    bool succeeded;
    Counts counts;
    Buffer summary; /* Its status, error position and message, and output. */
    Buffer stack;
} Outcome;

typedef enum {
    ENGINE_PLAIN,   /* The only one with a budget: run the others on what it has decided. */
    ENGINE_STEPPED, /* The same with none. */
    ENGINE_FAST,
    ENGINE_EAGER,    /* Translates everything at once, and collects after every allocation. */
    ENGINE_RATIONED, /* Translates at once, but starts with no duplication budget. */
} EngineKind;

/* Budgets, in steps. */
enum { SHORT_RUN = 20000, LONG_RUN = 2000000 };

Outcome execute(Slice bytecode, EngineKind engine, size_t budget);
void outcome_free(Outcome *outcome);

/* Runs `reference` plainly, and `other` on every engine. On a difference, describes it and returns false. */
bool runs_alike(Slice reference, Slice other, size_t budget, Outcome *expected, Buffer *difference);

/* If set, an array by the position of each handler, marked for every one that a run has used. */
extern bool *handlers_used;
