/* Writes esoc's result. These exit if they cannot. */
#pragma once

#include "compiler/command/settings.h"

/* Refuses an output that is the source itself, by whatever name. */
void output_check_distinct(const char *output, int source_descriptor);

/* Likewise for another file that is being read. The message calls it `what`. */
void output_check_other_than(const char *output, const char *file, const char *what);

/* Without --force, refuses to replace a source unless esoc could write it again. Warns of bytecode in a new
 * file that is named like a source. */
void output_protect_source(const char *output, const Settings *settings);

/* A regular file is replaced whole or not at all. Anything else, and "-", is written in place. */
void output_save(const char *path, Slice contents, bool executable);
