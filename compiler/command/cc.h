/* Builds a native executable with the system's C compiler. */
#pragma once

#include "common/base/text.h"

/* `parts` is as in NativeSource. Exits if that fails. It leaves no file behind either way. */
void cc_build(Slice source, size_t parts, Buffer *executable);
