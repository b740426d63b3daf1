/* Runs a program for `esoc --train`, one instruction at a time, and counts what it does. */
#pragma once

#include "common/bytecode/tally.h"
#include "vm/machine.h"

typedef struct {
    Training training; /* What earlier runs found. This one adds to it. */
    Table jumps;       /* By a jump's address and its landing: 1 plus its index in the training. */
    uint32_t size;     /* Addresses from here on mean nothing to esoc. */
    bool has_begun;
} Trainer;

/* The engine. Its context is the Trainer. It pauses at the machine's deadline. */
void run_training(Machine *vm, void *trainer);
