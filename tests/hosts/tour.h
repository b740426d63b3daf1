/* A host that calls every function of the library, on programs that end in every way. */
#pragma once

#include <stdbool.h>

#include "library/esovm.h"

typedef struct {
    const char *language, *source, *option;
    esovm_status status; /* Of the first call that does not succeed, or of the run. */
    const char *output;  /* NULL if it is not checked. */
} Trip;

extern const Trip trips[];
extern const size_t trip_count;

/* Returns that status, with everything freed. Wrong output ends the process. */
esovm_status take_trip(const Trip *trip);

/* The two halves of that. */
esovm_status load_trip(const Trip *trip, esovm_program **program);
esovm_status run_trip(const Trip *trip, esovm_program *program);

void require(bool condition, const char *what, const Trip *trip);
