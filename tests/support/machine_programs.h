/* Random programs such as a compiler writes, in bytecode assembly: a machine with its registers in the first
 * cells and its memory after them. Late in the run, each breaks something that native code assumes of it. */
#pragma once

#include "common/base/text.h"

void generate_machine_program(uint64_t seed, Buffer *text);
