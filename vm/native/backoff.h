/* Native code that leaves often is slower than the VM alone. Each leaving is charged what it roughly costs,
 * and when that is too large a share of the time on the clock, the VM gets a turn. Its turns double while
 * that goes on. Only the speed depends on this. */
#pragma once

#include "common/base/base.h"

/* In nanoseconds. An entry also checks each bounded variable. */
enum { ENTRY_COST = 12, STEP_COST = 8, PERFORM_COST = 6, FRAME_COST = 8 };

/* Returns false once it is the VM's turn. */
bool backoff_charge(size_t cost);

/* How much work that turn has. Call backoff_resume after it. */
uint64_t backoff_turn(void);
void backoff_resume(void);

/* For the tests: the VM never gets a turn. */
void backoff_ignore(void);
