/* Runs one command and measures it. */
#pragma once

#include "common/base/text.h"

typedef struct {
    bool succeeded;
    double seconds; /* Of CPU, user and system. */
    long kibibytes; /* Peak resident memory. */
    uint64_t output_hash;
} Measurement;

/* Splits `command` at spaces, and puts `file` in place of the word {}. `input` is a path. */
Measurement measure(const char *command, const char *file, const char *input);

uint64_t hash_of_file(const char *path);
