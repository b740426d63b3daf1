/* Builds a native executable with the system's C compiler. */
#pragma once

#include "compiler/native/native.h"

/* `parts` is as in NativeSource. Exits if that fails. It leaves no file behind either way. */
void cc_build(const NativeSource *source, Buffer *executable);
