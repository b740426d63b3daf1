/* One file of esoc's command line, from its bytes to what the compiler makes of it. */
#pragma once

#include "compiler/command/settings.h"

typedef struct {
    int descriptor;   /* -1 for -c. */
    bool is_bytecode; /* It is sound, and is its own result. */
    Job job;
    Buffer result;
} Unit;

/* Reads the source in hand, and settles its language. These show the diagnostics, and return false if any is
 * an error. */
bool unit_read(Unit *unit, Settings *settings, bool takes_bytecode);
bool unit_build(Unit *unit, const Settings *settings);
