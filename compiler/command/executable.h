/* What esoc must know about an executable of any system, which may not be its own. */
#pragma once

#include "common/base/text.h"

typedef enum { NO_EXECUTABLE, EXECUTABLE_ELF, EXECUTABLE_WINDOWS, EXECUTABLE_MAC } ExecutableFormat;

/* Its first 32 bytes are enough. */
ExecutableFormat executable_format(Slice image);

bool executable_is_big_endian(Slice image);

/* Whether it is ELF, and needs a dynamic loader. */
bool executable_needs_loader(Slice image);

/* Cuts off what an ELF file has only for debuggers and linkers, which is over half of it. */
void executable_strip(Buffer *image);
