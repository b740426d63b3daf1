/* From a decoded source to a finished module. */
#pragma once

#include "compiler/language.h"

typedef enum { KEEP_NOTHING, KEEP_POSITIONS, KEEP_SOURCE } DebugLevel;

typedef struct {
    bool optimise;
    DebugLevel keep;
    const char *recorded_name; /* What run-time messages call the source. */
} Finish;

/* Returns false if there were errors, which have been reported. */
bool compile(Job *job, Finish finish, Module *module);
