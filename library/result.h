/* What esovm_compile and esovm_store give a host. */
#pragma once

#include "common/base/document.h"
#include "library/handle.h"

struct esovm_result {
    Arena arena;
    Buffer bytes;
    const char *language;
    VECTOR(esovm_diagnostic) diagnostics;
    VECTOR(esovm_span) spans;
    VECTOR(esovm_symbol) symbols;
    Notes notes;
    VECTOR(const char *) file_names;
};
