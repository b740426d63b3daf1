/* Where traces start and end, held by counting. */
#include <criterion/criterion.h>

#include "bench/large/large.h"
#include "tests/support/in_process.h"
#include "vm/fast/loop.h"

static Counts counts_of(const char *language, Buffer text) {
    Buffer bytecode = {0};
    cr_assert(compile_text(language, buffer_slice(&text), (Dialect){0}, true, &bytecode));
    Outcome outcome = execute(buffer_slice(&bytecode), ENGINE_FAST, 0);
    cr_expect(outcome.succeeded);
    outcome_free(&outcome);
    VECTOR_FREE(text);
    VECTOR_FREE(bytecode);
    return outcome.counts;
}

static Counts counts_of_large(const char *language, const LargeProgram *program, const char *name, int size,
                              int work) {
    while (strcmp(program->name, name) != 0) program++;
    return counts_of(language, large_program_text(program, size, work));
}

/* Trial division that skips from 13 to another candidate. With 35, the loop gets hot in its last lap. */
static void mark_pairs_of_trial_division(int skip_to, bool *used) {
    Buffer text = {0};
    buffer_printf(&text,
                  "push 3 candidate: push 3\n"
                  "again: copy 1 copy 1 sub jz prime copy 1 copy 1 mod jz next push 2 add jmp again\n"
                  "prime: push 0 push 0 retrieve push 1 add store\n"
                  "next: drop push 2 add dup push 13 sub jz skip dup push 2001 sub jn candidate end\n"
                  "skip: drop push %d jmp candidate",
                  skip_to);
    handlers_used = used;
    counts_of("whitespace-asm", text);
}

Test(route, a_loop_ends_in_its_test_whichever_lap_is_recorded) {
    static Handlers handlers;
    handlers_init(&handlers);
    size_t step_and_test = handlers_position(&handlers, SHAPE(DO_add, IN_SLOT, IN_IMMEDIATE, IN_SLOT),
                                             SHAPE(DO_if_not_equal, IN_ACCUMULATOR, IN_SLOT, IN_NOTHING));
    cr_assert(step_and_test);
    for (int skip_to = 15; skip_to < 60; skip_to += 2) {
        bool used[MOST_HANDLERS] = {0};
        mark_pairs_of_trial_division(skip_to, used);
        cr_expect(used[step_and_test], "%d", skip_to);
    }
}

Test(route, small_procedures_are_inlined_though_no_tree_is_hot) {
    Counts counts = counts_of_large("fflt", large_fflt_programs, "exchanges", 1000, 100000);
    cr_expect_gt(counts.translated, 3 * counts.covered);
}

Test(route, a_branch_with_one_arm_that_runs_does_not_end_a_trace) {
    enum { ROWS = 600 };
    cr_expect_lt(counts_of_large("fish", large_fish_programs, "crossbar", ROWS, 1000000).traces, ROWS);
}

Test(route, straight_code_with_many_ways_in_is_not_cut_at_each) {
    enum { STEPS = 1500, STEP_SIZE = 7 };
    Counts counts = counts_of_large("fflt", large_fflt_programs, "ladder", STEPS, STEPS * 2000);
    cr_expect_gt(counts.translated, 4 * (size_t)STEPS * STEP_SIZE);
}
