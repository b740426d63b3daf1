#include "vm/fast/budget.h"

/* Translating an instruction costs about as much as running it cold fifty times, or hot five hundred. */
enum {
    /* Arrivals before a root, and a side trace, is recorded. Fewer would reach full speed sooner, and
       translate more code that never pays for it. */
    HOT = 24,
    HOT_EXIT = 8,

    /* The recording budget, and the work that earns one more instruction of it. A larger one would warm a
       large program sooner, and waste more on one that moves on. */
    FIRST_RECORDING = 20000,
    HOT_WORK_PER_RECORDED = 64,
    COLD_WORK_PER_RECORDED = 16,

    /* The work between two samples. Less would find hot trees sooner, and leave the loop more often. */
    SLICE = 1 << 17,

    /* The duplication budget: at first, its growth, and the two terms of its bound. More would inline more,
       and crowd the processor's cache. */
    FIRST_DUPLICATION = 5000,
    DUPLICATION_PER_SLICE = 24,
    DUPLICATION_FOR_ANY_PROGRAM = 32000,
    DUPLICATION_PER_INSTRUCTION = 4,
    KEPT_FOR_HOT_TREES = 12000, /* Of the bound, that is never advanced. */

    /* A tree is promoted for about a hundredth of the recent work, if there is enough to make a good one. A
       lower bar would spread the budget over trees that matter less. */
    SAMPLES_IN_EPOCH = 512,
    SAMPLES_TO_PROMOTE = 5,
    DUPLICATION_TO_PROMOTE = 1000,
};

Budget budget_initial(void) {
    return (Budget){HOT, HOT_EXIT, SLICE, SLICE, FIRST_RECORDING, .duplication = FIRST_DUPLICATION};
}

size_t budget_most_paid(size_t covered) {
    return DUPLICATION_FOR_ANY_PROGRAM + DUPLICATION_PER_INSTRUCTION * covered;
}

size_t budget_most_recorded(uint64_t work, uint64_t misses) {
    return FIRST_RECORDING + (size_t)(work / COLD_WORK_PER_RECORDED + misses);
}

static bool bound_has_room(const Budget *budget, size_t instructions) {
    return FIRST_DUPLICATION + budget->earned + instructions <= budget_most_paid(budget->covered);
}

bool budget_can_advance(const Budget *budget) {
    return bound_has_room(budget, KEPT_FOR_HOT_TREES);
}

bool budget_sample(Budget *budget, Tree *tree) {
    budget->recording += SLICE / (tree ? HOT_WORK_PER_RECORDED : COLD_WORK_PER_RECORDED);
    if (bound_has_room(budget, DUPLICATION_PER_SLICE)) {
        budget->earned += DUPLICATION_PER_SLICE;
        budget->duplication += DUPLICATION_PER_SLICE;
    }
    uint32_t epoch = budget->samples++ / SAMPLES_IN_EPOCH;
    if (!tree || !tree->cut_short || tree->promoted) return false;
    tree->samples = tree->epoch == epoch ? MIN(tree->samples + 1, SAMPLES_TO_PROMOTE) : 1;
    tree->epoch = epoch;
    return tree->samples == SAMPLES_TO_PROMOTE && budget->duplication >= DUPLICATION_TO_PROMOTE;
}
