/* How esoc and esovm pass a Training between them. */
#pragma once

#include "common/base/text.h"
#include "common/bytecode/tally.h"

/* The variable names a folder, which holds the two files. */
#define TRAINING_VARIABLE "ESOVM_TRAINING"
#define TRAINING_BYTECODE "program.ebc"
#define TRAINING_RECORD "training"

/* The bytes are for this release on this machine. The second returns false for any others. */
void training_write(const Training *training, Buffer *out);
bool training_read(Slice bytes, Training *training);
