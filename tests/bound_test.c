/* The translator's bound, held by counting: see docs/architecture.md. */
#include <criterion/criterion.h>

#include "bench/large/large.h"
#include "tests/support/in_process.h"
#include "vm/fast/trace.h"

enum {
    FREE_COPIES = 3,
    /* Of code and exits. A trace of one instruction has an entry guard and an exit too. */
    BYTES_PER_INSTRUCTION = 300,
    FIRST_BYTES = 128 << 10,
    RUNS = 150, /* Of each piece of a program. */
    MOST_FLUSHES = 2,
};

static Outcome run_large(const char *language, const LargeProgram *program, int size, int work) {
    Buffer text = large_program_text(program, size, work), bytecode = {0};
    cr_assert(compile_text(language, buffer_slice(&text), (Dialect){0}, true, &bytecode), "%s",
              program->name);
    Outcome fast = execute(buffer_slice(&bytecode), ENGINE_FAST, 0),
            plain = execute(buffer_slice(&bytecode), ENGINE_STEPPED, 0);
    cr_expect(fast.succeeded, "%s", program->name);
    cr_expect_str_eq(buffer_string(&fast.summary), buffer_string(&plain.summary), "%s", program->name);
    outcome_free(&fast);
    outcome_free(&plain);
    VECTOR_FREE(text);
    VECTOR_FREE(bytecode);
    return fast;
}

static void check_bound(const char *language, const LargeProgram *program) {
    for (; program->name; program++) {
        int size = MAX(MIN(program->size, 3000) / 10, 12);
        for (int times = 1; times <= 10; times *= 10) {
            Counts counts = run_large(language, program, size * times, size * times * RUNS).counts;
            size_t most = FREE_COPIES * counts.covered + budget_most_paid(counts.covered);
            cr_expect_leq(counts.translated, most, "%s: %zu translated, of %zu", program->name,
                          counts.translated, counts.covered);
            cr_expect_leq(counts.covered, 2 * counts.instructions, "%s: %zu covered, of %zu", program->name,
                          counts.covered, counts.instructions);
            cr_expect_leq(counts.bytes, FIRST_BYTES + BYTES_PER_INSTRUCTION * counts.translated,
                          "%s: %zu bytes for %zu", program->name, counts.bytes, counts.translated);
            cr_expect_leq(counts.traces, counts.translated * 2, "%s", program->name);
            cr_expect_leq(counts.translated, budget_most_recorded(counts.work, counts.misses) + LONGEST_TRACE,
                          "%s", program->name);
            cr_expect_leq(counts.flushes, MOST_FLUSHES, "%s", program->name);
        }
    }
}

Test(bound, large_fflt_programs_are_translated_in_proportion) {
    check_bound("fflt", large_fflt_programs);
}

Test(bound, large_fish_programs_are_translated_in_proportion) {
    check_bound("fish", large_fish_programs);
}

static const LargeProgram *fflt_program(const char *name) {
    const LargeProgram *program = large_fflt_programs;
    while (strcmp(program->name, name) != 0) program++;
    return program;
}

Test(bound, code_that_runs_a_few_times_is_not_translated) {
    cr_expect_eq(run_large("fflt", fflt_program("conditions"), 2000, 2000 * 10).counts.traces, 0);
}

Test(bound, hot_code_is_translated_though_every_way_into_it_is_cold) {
    cr_expect_gt(run_large("fflt", fflt_program("ladder"), 5000, 5000 * 400).counts.covered, 5000);
}

Test(bound, running_longer_stops_adding_code) {
    Counts counts = run_large("fflt", fflt_program("functions"), 300, 3000000).counts;
    cr_expect_leq(counts.translated, FREE_COPIES * counts.covered + budget_most_paid(counts.covered));
    cr_expect_eq(counts.flushes, 0);
}

Test(bound, a_hot_loop_gets_inlining_after_a_large_start_has_spent_the_budget) {
    Counts brief = run_large("fflt", fflt_program("phases"), 2000, 10).counts;
    Counts lasting = run_large("fflt", fflt_program("phases"), 2000, 1000000).counts;
    cr_expect_gt(lasting.retirements, brief.retirements);
    cr_expect_leq(lasting.retirements, brief.retirements + 10);
}

Test(bound, a_growing_heap_discards_nothing) {
    Counts counts = run_large("fflt", fflt_program("distant"), 2000000, 2000000).counts;
    cr_expect_eq(counts.retirements + counts.flushes, 0);
    cr_expect_leq(counts.traces, 3);
}
