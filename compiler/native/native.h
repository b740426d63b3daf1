/* From bytecode to C. docs/architecture.md gives the design. */
#pragma once

#include "common/base/text.h"

/* Returns false, and says why, if the bytecode is not sound. */
bool native_write_c(Slice bytecode, Buffer *out, Buffer *problem);

/* prelude.h and what it includes, as text. The build makes this. */
extern const char *const native_prelude[];
