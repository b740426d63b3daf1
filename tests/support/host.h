/* What the library's tests do as a host. */
#pragma once

#include "common/base/text.h"
#include "library/esovm.h"

/* These must succeed. `options` has spaces between them. */
esovm_program *load_bytes(Slice bytecode);
esovm_program *load_source(const char *language, const char *source, const char *options);
esovm_machine *start_source(const char *language, const char *source, const char *options);

/* Each item as "PLACE=VALUE ". It lasts until the next call. */
const char *listing_of(esovm_machine *machine, esovm_part part);

/* As "LINE:COLUMN", likewise. */
const char *position_of(const esovm_machine *machine);
