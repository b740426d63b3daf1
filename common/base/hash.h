/* xxHash, compiled in so that no executable needs its shared library. */
#pragma once

/* The analyser would check the library too, and finds paths in it that do not exist. */
#ifndef __clang_analyzer__
#define XXH_INLINE_ALL
#endif
#define XXH_STATIC_LINKING_ONLY
#include <xxhash.h>
