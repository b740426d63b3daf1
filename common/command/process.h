/* What both commands settle for their whole process. */
#pragma once

#include "common/base/base.h"

/* Call it after system_start. If the system refuses GMP memory, the process calls `last_words`, which may be
 * NULL and must not use any number, and ends with STATUS_LIMIT. */
void process_prepare(void (*last_words)(void));

/* The part of that which gives this thread memory to work in, until the process ends. */
void process_open_arena(void);
