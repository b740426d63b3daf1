/* The benchmark's results, as a table or as TSV. */
#pragma once

#include <stdio.h>

#include "bench/measure.h"

/* The first is our own other engine. */
enum { RIVAL_NATIVE, MOST_RIVALS = 16 };

/* Something that esovm is compared with. */
typedef struct {
    const char *name, *command;
    const char *extension; /* Of the files that it runs. */
} Rival;

typedef struct {
    Rival list[MOST_RIVALS];
    size_t count;
} Rivals;

/* One program. A rival that was not tried has no seconds, and one that gave a wrong answer has not succeeded.
 */
typedef struct {
    const char *program, *language;
    Measurement ours, rivals[MOST_RIVALS];
} Result;

void table_print_head(const Rivals *rivals, int runs);
void table_print_row(const Rivals *rivals, const Result *result);
void table_print_means(const Rivals *rivals, const Result *results, size_t count);
void table_write_tsv(FILE *file, const Rivals *rivals, const Result *results, size_t count);
