/* From bytecode to C. docs/architecture.md gives the design. */
#pragma once

#include "common/bytecode/module.h"

typedef struct {
    Buffer text;
    /* Where each part begins, and then the end. A part can be compiled alone after what precedes the first,
     * with -DPART=0 and so on. */
    VECTOR(size_t) starts;
    bool is_partly_left; /* To the VM, for want of time. */
} NativeSource;

/* The module is what the bytecode holds, and is changed. `cuts_finely` is for the tests: it treats a small
 * program as a large one. */
NativeSource native_write_c(Module *module, Slice bytecode, bool cuts_finely);

/* prelude.h and what it includes, as text. The build makes this. */
extern const char *const native_prelude[];
