/* A budget bounds the time. These count work and laps, and never look at a clock. */
#include <criterion/criterion.h>

#include "bench/limits/greedy.h"
#include "tests/support/host.h"

static size_t count_marks(esovm_machine *machine) {
    size_t length, marks = 0;
    const char *output = esovm_take_output(machine, &length);
    while (length--) marks += *output++ == '!';
    return marks;
}

static void run_to_mark(esovm_machine *machine, uint64_t slice) {
    do cr_assert_eq(esovm_run(machine, slice), ESOVM_PAUSED);
    while (!count_marks(machine));
}

Test(budget, each_greedy_program_pays_for_its_laps) {
    for (const Greedy *program = greedy_programs; program->name; program++) {
        Buffer source = greedy_source(program);
        esovm_machine *machine = start_source(greedy_language(program), buffer_string(&source),
                                              program->options ? program->options : "");
        run_to_mark(machine, 100000);
        uint64_t before = esovm_work(machine);
        cr_assert_eq(esovm_run(machine, MAX(4 * program->least, 400000)), ESOVM_PAUSED, "%s", program->name);
        size_t laps = count_marks(machine);
        cr_expect_leq(laps, (esovm_work(machine) - before) / program->least + 1, "%s: %zu laps",
                      program->name, laps);
        esovm_machine_free(machine);
        VECTOR_FREE(source);
    }
}

/* It prints a mark, does the operation on r0 and r1, and prints another. */
static esovm_machine *start_long(const char *operation) {
    Buffer text = {0};
    buffer_printf(
        &text,
        "push 3\npush 400000\npower\nset r0\npush 5\npush 130000\npower\nset r1\npush 33\nwrite_char\n"
        "get r0\nget r1\n%s\npush 33\nwrite_char\n",
        operation);
    esovm_machine *machine = start_source("asm", buffer_string(&text), "-O0");
    VECTOR_FREE(text);
    return machine;
}

Test(budget, a_long_operation_waits_until_it_is_paid_for) {
    static const char *const operations[] = {"mul",          "div_floor",    "mod_trunc",
                                             "divide_exact", "write_number", "replicate 1000000",
                                             "pad 0 1000000"};
    for (size_t i = 0; i < COUNT_OF(operations); i++) {
        esovm_machine *whole = start_long(operations[i]), *sliced = start_long(operations[i]),
                      *stepped = start_long(operations[i]);
        cr_assert_eq(esovm_run(whole, ESOVM_NO_BUDGET), ESOVM_OK);
        run_to_mark(sliced, 100);
        run_to_mark(stepped, 100);
        uint64_t before = esovm_work(sliced);
        cr_expect_eq(esovm_run(sliced, 20000), ESOVM_PAUSED);
        cr_expect_eq(esovm_work(sliced), before + 20000, "%s", operations[i]);
        cr_expect_str_empty(esovm_take_output(sliced, NULL), "%s", operations[i]);
        cr_expect_str_eq(position_of(sliced), "0:0");

        esovm_status status;
        while ((status = esovm_run(sliced, 100)) == ESOVM_PAUSED) continue;
        cr_expect_eq(status, ESOVM_OK);
        while ((status = esovm_step(stepped)) == ESOVM_PAUSED) continue;
        cr_expect_eq(status, ESOVM_OK);
        cr_expect_eq(esovm_work(sliced), esovm_work(whole), "%s", operations[i]);
        cr_expect_eq(esovm_work(stepped), esovm_work(whole), "%s", operations[i]);
        cr_expect_str_eq(esovm_take_output(sliced, NULL), esovm_take_output(whole, NULL) + 1);
        esovm_machine_free(whole);
        esovm_machine_free(sliced);
        esovm_machine_free(stepped);
    }
}

/* The loop gets hot on small numbers. Then r0 becomes huge, in each way that it can. */
Test(budget, translated_code_leaves_huge_numbers_to_the_stepper) {
    static const char *const ways[] = {
        "get r4\npush 100\nequal\npush 400000\nmul\npush 3\nswap\npower\n",
        "get r4\npush 100\nequal\npush 2\nmul\npush 1\nadd\n" /* 3, squared 18 times */
        "dup\nmul\ndup\nmul\ndup\nmul\ndup\nmul\ndup\nmul\ndup\nmul\ndup\nmul\ndup\nmul\ndup\nmul\n"
        "dup\nmul\ndup\nmul\ndup\nmul\ndup\nmul\ndup\nmul\ndup\nmul\ndup\nmul\ndup\nmul\ndup\nmul\n",
        "read_word\n",
    };
    enum { PRODUCTS = 20, SLICE = 1000 };
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        Buffer text = {0}, input = {0};
        buffer_printf(&text, "again:\nget r4\npush 1\nadd\nset r4\n%sset r0\n", ways[i]);
        for (int j = 0; j < PRODUCTS; j++)
            buffer_printf(&text, "get r0\nget r0\npush %d\nadd\nmul\nset r%d\npush 33\nwrite_char\n", j,
                          5 + j);
        buffer_printf(&text, "get r4\npush 100\nless\njump_if_not_zero again\n");
        for (int j = 1; j < 100; j++) buffer_printf(&input, "1 ");
        buffer_repeat(&input, '7', 120000);
        esovm_machine *machine = start_source("asm", buffer_string(&text), "-O0");
        esovm_give_input(machine, input.items, input.count);
        esovm_end_input(machine);
        size_t marks = 0;
        for (esovm_status status = ESOVM_PAUSED; status == ESOVM_PAUSED;) {
            status = esovm_run(machine, SLICE);
            size_t before = MAX(marks, 99 * (size_t)PRODUCTS);
            marks += count_marks(machine);
            cr_assert_leq(marks, before + 1, "way %zu does many long products at once", i);
        }
        cr_expect_eq(marks, 100 * (size_t)PRODUCTS);
        esovm_machine_free(machine);
        VECTOR_FREE(text);
        VECTOR_FREE(input);
    }
}

/* Each branch goes the other way after its trace is made, so the lap becomes one long chain of side traces.
 */
Test(budget, a_chain_of_side_traces_can_pause) {
    enum { BRANCHES = 150, PRINTS = 20 };
    Buffer text = {0};
    buffer_printf(&text, "push 3\npush 5000\npower\nset r0\nagain:\nget r1\npush 1\nadd\nset r1\n");
    for (int i = 0; i < BRANCHES; i++) {
        buffer_printf(&text, "get r1\npush %d\nless\njump_if_not_zero again\n", 40 * i);
        for (int j = 0; j < PRINTS; j++) buffer_printf(&text, "get r2\nwrite_number\n");
    }
    buffer_printf(
        &text,
        "get r1\npush %d\nless\njump_if_not_zero again\nget r0\nset r2\npush 33\nwrite_char\njump again\n",
        40 * BRANCHES + 100);
    esovm_machine *machine = start_source("asm", buffer_string(&text), "-O0");
    run_to_mark(machine, 1000);
    for (int i = 0; i < 10; i++) {
        uint64_t before = esovm_work(machine);
        cr_assert_eq(esovm_run(machine, 1000), ESOVM_PAUSED);
        cr_expect_lt(esovm_work(machine) - before, 1000000);
    }
    esovm_machine_free(machine);
    VECTOR_FREE(text);
}

static ptrdiff_t give_spaces(void *stopped, char *bytes, size_t capacity) {
    if (stopped) esovm_stop(stopped);
    memset(bytes, ' ', capacity);
    return (ptrdiff_t)capacity;
}

Test(budget, a_read_that_never_ends_can_pause_and_stop) {
    esovm_machine *machine = start_source("wordy", "OUTNUM INNUM", "");
    esovm_set_reader(machine, give_spaces, NULL);
    cr_expect_eq(esovm_run(machine, 1000), ESOVM_PAUSED);
    esovm_set_reader(machine, give_spaces, machine);
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_STOPPED);
    esovm_give_input(machine, "42\n", 3);
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_OK);
    cr_expect_str_eq(esovm_take_output(machine, NULL), "42");
    esovm_machine_free(machine);
}

Test(budget, an_error_message_does_not_print_a_huge_number) {
    esovm_machine *machine = start_source("fish", "3:*:*:*:*:*:*:*:*:*:*:*:*:*:*:*:*:*:*0.", "");
    cr_assert_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_PROGRAM_ERROR);
    cr_expect(strstr(esovm_machine_diagnostic(machine, 0)->message,
                     "cannot jump to (...392954881 (about 125075 digits), 0)"));
    esovm_machine_free(machine);
}
