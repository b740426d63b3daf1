/* Follows a run by the instructions of its source. */
#pragma once

#include "vm/machine.h"

/* The instruction seen last. Start with FOLLOWER_START. */
typedef struct {
    uint32_t pc;
    Position position;
} Follower;

#define FOLLOWER_START ((Follower){.pc = NONE})

/* The file's ><> code has no trace of spaces and arrows. Before the first instruction runs, this has it
 * lowered again, with a nop to begin each cell. Code that crosses no cell did not come from a box, and stays.
 */
void follow_every_cell(Machine *vm);

/* Whether `pc` is at a nop that only marks a place inside a source instruction, such as a line of the macro
 * that it calls. It is no step, but a breakpoint can stop there. Breakpoints must not be armed. */
bool is_inner_mark(const Machine *vm, uint32_t pc);

/* Whether the instruction at `pc` is the first of a source instruction. Without positions, each is. Ask once
 * before each step. */
bool begins_source_instruction(Follower *follower, const Machine *vm);
