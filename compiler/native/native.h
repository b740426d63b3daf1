/* From bytecode to C. docs/architecture.md gives the design. */
#pragma once

#include "common/bytecode/module.h"
#include "common/bytecode/tally.h"

typedef struct {
    Buffer text;
    size_t parts;        /* If there are several, they can be compiled apart, with -DPART=0 and so on. */
    bool is_mostly_left; /* To the VM, of the code that repeats. */
} NativeSource;

/* The module is what the bytecode holds, and is changed. `training` may be NULL. `cuts_finely` is for the
 * tests: it treats a small program as a large one. */
NativeSource native_write_c(Module *module, Slice bytecode, const Training *training, bool cuts_finely);

/* prelude.h and what it includes, as text. The build makes this. */
extern const char *const native_prelude[];
