/* Writes esoc's result. These exit if they cannot. */
#pragma once

#include "compiler/language.h"

/* Refuses an output that is the source itself, by whatever name. */
void output_check_distinct(const char *output, int source_descriptor);

/* Likewise for another file that is being read. The message calls it `what`. */
void output_check_other_than(const char *output, const char *file, const char *what);

/* For bytecode or an executable: refuses to replace what looks like a source, and warns of a new file that
 * is named like one. */
void output_check_binary(const char *output, const Language *language);

/* A regular file is replaced whole or not at all. Anything else, and "-", is written in place. */
void output_save(const char *path, Slice contents, bool executable);
