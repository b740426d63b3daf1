/* Writes esoc's result. These exit if they cannot. */
#pragma once

#include "common/text.h"

/* Refuses an output that is the source itself, by whatever name. */
void output_check_distinct(const char *output, int source_descriptor);

/* A regular file is replaced whole or not at all. Anything else, and "-", is written in place. */
void output_save(const char *path, Slice contents, bool executable);
