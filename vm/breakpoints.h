/* Breakpoints, for the library and the terminal's debugger alike.
 *
 * While the fast engine runs they are armed: each instruction at one is replaced by a trap, so all other code
 * runs as it usually does. To step, they are disarmed, and the position is looked up after each step. */
#pragma once

#include "vm/machine.h"

typedef struct {
    uint32_t pc;
    Instruction original;
} Trap;

/* Start with only `vm` set. Its code must be its own. */
typedef struct {
    Machine *vm;
    Table places; /* By line and column. Column 0 stands for the whole line. */
    VECTOR(Trap) traps;
    bool is_armed, has_found_traps;

    Position previous, first_on_line;
    uint32_t previous_pc, marked_line; /* The second is 0 unless the last place was an inner mark. */
} Breakpoints;

/* Where a breakpoint that is asked for there belongs: at the next instruction, if it has none. Line 0 if none
 * follows. */
Position breakpoints_resolve(const Machine *vm, Position wanted);

/* Replaces them all with these, which have been resolved. */
void breakpoints_set(Breakpoints *breakpoints, const Position *places, size_t count);

/* Whether to stop before the source instruction at `pc`. Ask once before each that is stepped, at each inner
 * mark, and at a trap. A line's breakpoint stops on coming to the line or round it again, not at each
 * instruction on it. */
bool breakpoints_reached(Breakpoints *breakpoints);

/* Whether there would be a trap at `pc`. To go on from there, step until there is none. */
bool breakpoints_cover(const Breakpoints *breakpoints);

/* An engine that comes to a trap stops with STOP_TRAPPED. */
void breakpoints_arm(Breakpoints *breakpoints);
void breakpoints_disarm(Breakpoints *breakpoints);
