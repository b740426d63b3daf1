/* Stepping a machine, and looking inside it. */
#include <criterion/criterion.h>

#include "tests/support/host.h"

static void step(esovm_machine *machine, int count) {
    while (count--) cr_assert_eq(esovm_step(machine), ESOVM_PAUSED);
}

Test(library_inspect, fish_steps_by_cell) {
    esovm_machine *machine = start_source("fish", "1 2v\n;p0<", "-O0");
    static const char *const states[][2] = {
        {"1:1", ""},         {"1:2", "0=1 "},     {"1:3", "0=1 "},         {"1:4", "0=2 0=1 "},
        {"2:4", "0=2 0=1 "}, {"2:3", "0=2 0=1 "}, {"2:2", "0=0 0=2 0=1 "}, {"2:1", ""}};
    for (size_t i = 0; i < COUNT_OF(states); i++) {
        step(machine, i > 0);
        cr_expect_str_eq(position_of(machine), states[i][0]);
        cr_expect_str_eq(listing_of(machine, ESOVM_STACKS), states[i][1]);
    }
    cr_expect_str_eq(listing_of(machine, ESOVM_CODEBOX),
                     "0,0=49 1,0=32 2,0=1 3,0=118 0,1=59 1,1=112 2,1=48 3,1=60 ");
    cr_expect_eq(esovm_step(machine), ESOVM_OK);
    esovm_machine_free(machine);
}

Test(library_inspect, fish_starts_in_the_corner_whatever_is_there) {
    static const char *const starts[][3] = {
        {"'a';", "1:1", "1:2"}, {"v\n1\n;", "1:1", "2:1"}, {"#!/bin/esoc\n  1;", "2:1", "2:2"}};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        esovm_machine *machine = start_source("fish", starts[i][0], "-O0");
        cr_expect_str_eq(position_of(machine), starts[i][1]);
        step(machine, 1);
        cr_expect_str_eq(position_of(machine), starts[i][2]);
        esovm_machine_free(machine);
    }
}

Test(library_inspect, a_machine_starts_at_its_source_and_not_at_a_prologue) {
    static const char *const starts[][3] = {
        {"moon", "prt: a\nprt: b", "1:1"},
        {"moon", "floats\nflg: top\n  cadd: 1.5, 2.5", "3:3"},
        {"moon", "flg: nothing", "0:0"},
        {"asm", "a: jump b\nb: jump a\nhalt @1:1", "0:0"},
    };
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        esovm_machine *machine = start_source(starts[i][0], starts[i][1], "-O0");
        cr_expect_str_eq(position_of(machine), starts[i][2], "case %zu", i);
        esovm_machine_free(machine);
    }
}

Test(library_inspect, stacks_and_registers) {
    esovm_machine *machine = start_source("fish", "7&12,ff*:*:*:*:*1[3;", "");
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_OK);
    cr_expect_str_eq(listing_of(machine, ESOVM_STACKS),
                     "0=3 0=43143988327398919500410556793212890625 1=0.5 ");
    cr_expect_str_eq(listing_of(machine, ESOVM_REGISTERS), "0= 1=7 ");
    esovm_machine_free(machine);
}

Test(library_inspect, the_heap_is_listed_in_order) {
    esovm_machine *machine = start_source("asm",
                                          "push 100000000000000000000\npush 1\nstore\npush 5\npush 2\nstore\n"
                                          "push -3\npush 3\nstore\npush 6\npush 0\nstore",
                                          "");
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_OK);
    cr_expect_str_eq(listing_of(machine, ESOVM_HEAP), "-3=3 5=2 100000000000000000000=1 ");
    cr_expect_str_empty(listing_of(machine, ESOVM_CODEBOX));
    esovm_machine_free(machine);
}

Test(library_inspect, variables_in_the_heap_have_their_names) {
    static const char *const cases[][3] = {
        {"whitespace-asm", "variable n variable v 3 push 7 store n push v add 1 push -2 store",
         "n=7 v=[0 -2 0] "},
        {"wordy", "ASSIGN $i 3 ASSIGN VALUE $i 4 ASSIGN 9 8", "$i=3 9=8 "},
        {"wordy", "ASSIGN $i 3 LABEL VALUE $i ASSIGN VALUE $i 4 ASSIGN 9 8", "$i=3 9=8 "},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        esovm_machine *machine = start_source(cases[i][0], cases[i][1], "");
        cr_assert_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_OK);
        cr_expect_str_eq(listing_of(machine, ESOVM_VARIABLES), cases[i][2]);
        esovm_machine_free(machine);
    }
}

Test(library_inspect, variables_appear_as_they_are_set) {
    esovm_machine *machine = start_source(
        "moon", "var: &a, int\nvar: &b, flt\nset: &b, 1.5\nvar: &a, flt\nset: &a, 2.5\nprt: &a\nprt: &b",
        "-O0 -g");
    cr_expect_str_empty(listing_of(machine, ESOVM_VARIABLES));
    step(machine, 1);
    cr_expect_str_eq(position_of(machine), "2:1");
    cr_expect_str_eq(listing_of(machine, ESOVM_VARIABLES), "&a=0 ");
    step(machine, 4);
    cr_expect_str_eq(listing_of(machine, ESOVM_VARIABLES), "&a=2.5 &b=1.5 ");
    esovm_machine_free(machine);
}

Test(library_inspect, a_step_waits_for_input_and_leaves_an_error_open_to_view) {
    esovm_machine *machine = start_source("fish", "5i0,", "-O0");
    step(machine, 1);
    cr_expect_eq(esovm_step(machine), ESOVM_NEEDS_INPUT);
    esovm_give_input(machine, "A", 1);
    step(machine, 1);
    cr_expect_str_eq(position_of(machine), "1:3");
    step(machine, 1);
    cr_expect_eq(esovm_step(machine), ESOVM_PROGRAM_ERROR);
    cr_expect_str_eq(position_of(machine), "1:4");
    cr_expect_str_eq(listing_of(machine, ESOVM_STACKS), "0=0 0=65 0=5 ");
    esovm_machine_free(machine);
}

static int count_one(void *count, const char *place, const char *value) {
    (void)place, (void)value;
    return ++*(int *)count;
}

Test(library_inspect, a_visitor_can_end_the_list) {
    esovm_machine *machine = start_source("fish", "123i0,", "");
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_NEEDS_INPUT);
    int count = 0;
    cr_expect_eq(esovm_inspect(machine, ESOVM_STACKS, count_one, &count), ESOVM_OK);
    cr_expect_eq(count, 1);
    cr_expect_eq(esovm_inspect(machine, (esovm_part)99, count_one, &count), ESOVM_INVALID);
    esovm_end_input(machine);
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_PROGRAM_ERROR);
    cr_expect_eq(esovm_inspect(machine, ESOVM_STACKS, count_one, &count), ESOVM_OK);
    esovm_machine_free(machine);
}
