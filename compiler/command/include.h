/* Reading a source, and the files that it includes. */
#pragma once

#include "compiler/language.h"

/* Reads only regular files beneath the source's own folder, wherever links lead. */
extern const Includer file_includer;

/* Exits if it cannot be read, or is too large. */
void read_source(int descriptor, const char *name, Buffer *bytes);
