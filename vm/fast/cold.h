/* Runs bytecode as it stands, and counts its heat. */
#pragma once

#include "vm/machine.h"

/* Runs at least one instruction. Returns at a root, at an address that deserves one, when the
 * fuel is spent, or when the code has changed. */
void run_cold(Machine *vm);
