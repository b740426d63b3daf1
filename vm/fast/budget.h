/* What may be translated, and how often. docs/architecture.md argues the bound that this keeps.
 *
 * All recording comes out of a recording budget that grows with the work done, which bounds its share of the
 * time. A block of bytecode is translated when it is warm, and has at most three copies for free. Any more,
 * such as an inlined call or a tail copied past a join, are paid for out of a duplication budget. The program
 * starts with some, and earns more by running; that goes to the trees in which it is found to spend its time,
 * and to small procedures.
 */
#pragma once

#include "vm/fast/threaded.h"

typedef struct {
    uint8_t hot, hot_exit;       /* How many arrivals start a root, and a trace from an exit. */
    uint64_t slice, next_sample; /* The work between two samples, and the total at the next. */

    /* These four are in bytecode instructions. */
    int64_t recording;   /* That may be recorded before more work is done. */
    int64_t duplication; /* That may be copied. */
    size_t earned, covered;
    bool is_rationed; /* The first duplication budget is spent. */
    uint32_t samples;
    uint64_t misses; /* Exits from translated code. */
} Budget;

Budget budget_initial(void);

/* How many instructions may ever have been paid for, once `covered` different ones are translated. */
size_t budget_most_paid(size_t covered);

/* And how many may have been recorded, but for the last trace, after so much work and so many misses. */
size_t budget_most_recorded(uint64_t work, uint64_t misses);

/* Leaving translated code costs about as much as recording an instruction. */
static inline void budget_count_miss(Budget *budget) {
    budget->misses++;
    budget->recording++;
}

/* Code that has run less than this is left out of a trace. */
static inline uint8_t budget_warm(const Budget *budget) {
    return budget->hot / 8;
}

static inline bool budget_can_pay(const Budget *budget, const Tree *tree) {
    return budget->duplication > 0 && (tree->promoted || !budget->is_rationed);
}

static inline void budget_pay(Budget *budget, int64_t instructions) {
    budget->duplication -= instructions;
    budget->is_rationed |= budget->duplication <= 0;
}

/* Whether the bound has room for copies that have not been earned yet. They count as earned. */
bool budget_can_advance(const Budget *budget);

/* A slice of work has ended at the root of `tree`, or in cold code if that is NULL. Returns whether the tree
 * has earned being made again, with duplication. */
bool budget_sample(Budget *budget, Tree *tree);
