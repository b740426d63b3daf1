/* Puts bytecode inside something that runs it: a copy of esovm, or a web page. These exit if they cannot. */
#pragma once

#include "common/base/text.h"

typedef struct {
    const char *path;
    Buffer bytes;
    size_t record; /* Where its PayloadRecord is. */
} Carrier;

/* Reads the esovm at `path`, which may be for any target, or with NULL our own. */
Carrier carrier_open(const char *path);

/* What its system wants at the end of an executable's name. */
const char *carrier_extension(const Carrier *carrier);

/* The bytecode must be sound. The result is in the carrier's bytes. */
void bundle_executable(Carrier *carrier, Slice bytecode);

void bundle_page(const char *name, Slice bytecode, Buffer *page);
