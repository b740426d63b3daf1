#include "vm/fast/budget.h"

/* Translating an instruction costs about as much as running it cold fifty times, or hot five hundred. */
enum {
    HOT = 24,
    HOT_EXIT = 8,
    FIRST_RECORDING = 20000,
    HOT_WORK_PER_RECORDED = 64,
    COLD_WORK_PER_RECORDED = 16,
    FIRST_DUPLICATION = 5000,
    SLICE = 1 << 17,
    DUPLICATION_PER_SLICE = 24,
    DUPLICATION_FOR_ANY_PROGRAM = 32000,
    DUPLICATION_PER_INSTRUCTION = 4,

    /* A tree is promoted for about a hundredth of the recent work, if there is enough to make a good one. */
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

bool budget_sample(Budget *budget, Tree *tree) {
    budget->recording += SLICE / (tree ? HOT_WORK_PER_RECORDED : COLD_WORK_PER_RECORDED);
    if (FIRST_DUPLICATION + budget->earned + DUPLICATION_PER_SLICE <= budget_most_paid(budget->covered)) {
        budget->earned += DUPLICATION_PER_SLICE;
        budget->duplication += DUPLICATION_PER_SLICE;
    }
    uint32_t epoch = budget->samples++ / SAMPLES_IN_EPOCH;
    if (!tree || !tree->cut_short || tree->promoted) return false;
    tree->samples = tree->epoch == epoch ? MIN(tree->samples + 1, SAMPLES_TO_PROMOTE) : 1;
    tree->epoch = epoch;
    return tree->samples == SAMPLES_TO_PROMOTE && budget->duplication >= DUPLICATION_TO_PROMOTE;
}
