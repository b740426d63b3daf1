/* xxHash, compiled in so that no executable needs its shared library. */
#pragma once

#define XXH_INLINE_ALL
#include <xxhash.h>
