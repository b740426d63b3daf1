/* A program chooses its own names and addresses, and could choose ones that collide under any hash that it
 * knows. So hash tables are seeded with a number that it cannot know. Nothing but speed may then depend on
 * where an entry lies: not output, not a file's bytes, and not the work that is counted. */
#pragma once

#include "common/base/base.h"

/* Odd. It is drawn from the system once for each memory account. */
uint64_t secret_seed(void);
