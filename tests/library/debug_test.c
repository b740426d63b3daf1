/* Breakpoints, the call stack, and the state that an error leaves. */
#include <criterion/criterion.h>

#include "tests/support/host.h"

static esovm_place set_one(esovm_machine *machine, uint32_t line, uint32_t column) {
    esovm_place place = {line, column};
    cr_assert_eq(esovm_set_breakpoints(machine, &place, 1), ESOVM_OK);
    return place;
}

static void expect_stop(esovm_machine *machine, const char *position, const char *stack) {
    cr_assert_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_BREAKPOINT);
    cr_expect_str_eq(position_of(machine), position);
    cr_expect_str_eq(listing_of(machine, ESOVM_STACKS), stack);
}

Test(library_debug, a_place_with_no_instruction_moves_to_the_next) {
    static const struct {
        const char *language, *source;
        esovm_place asked, moved;
    } cases[] = {
        {"whitespace-asm", "push 1\nhere:\n; no\n  printi", {2, 0}, {4, 0}},
        {"whitespace-asm", "push 1 printi", {1, 3}, {1, 8}},
        {"whitespace-asm", "push 1\nhere:", {2, 0}, {0, 0}},
        {"moon", "flg: a\n\nprt: 1", {1, 0}, {3, 0}},
        {"fython-asm", "again:\npush 1", {1, 0}, {2, 0}},
        {"wordy", "OUTNUM 1\n; two\nOUTNUM 2", {2, 0}, {3, 0}},
        {"fish", "#!/bin/esoc\n1n;", {1, 0}, {2, 0}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        esovm_machine *machine = start_source(cases[i].language, cases[i].source, "-O0");
        esovm_place moved = set_one(machine, cases[i].asked.line, cases[i].asked.column);
        cr_expect(moved.line == cases[i].moved.line && moved.column == cases[i].moved.column, "case %zu", i);
        cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), moved.line ? ESOVM_BREAKPOINT : ESOVM_OK,
                     "case %zu", i);
        esovm_machine_free(machine);
    }
}

Test(library_debug, a_line_stops_once_each_time_round_and_only_its_own_machine) {
    esovm_program *program = load_source("whitespace-asm", "push 3\na: sub 1 dup jnz a\nprinti", "-O0");
    esovm_machine *machine, *other;
    esovm_start(program, 0, 0, &machine);
    esovm_start(program, 0, 0, &other);
    esovm_program_free(program);
    set_one(machine, 2, 0);
    expect_stop(machine, "2:4", "0=3 ");
    cr_expect_eq(esovm_run(other, ESOVM_NO_BUDGET), ESOVM_OK);
    expect_stop(machine, "2:4", "0=2 ");
    expect_stop(machine, "2:4", "0=1 ");
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_OK);
    cr_expect_eq(esovm_work(machine), esovm_work(other));
    cr_expect_eq(esovm_set_breakpoints(machine, NULL, 0), ESOVM_INVALID);
    esovm_machine_free(machine);
    esovm_machine_free(other);
}

Test(library_debug, one_can_be_set_in_a_loop_that_is_hot_and_taken_away) {
    static const char *const loops[][3] = {
        {"whitespace-asm", "push 0\na: add 1\n dup\nsub 100000 jnz a printi", "3:2"},
        {"fish", "0v\n >1+:aa*:*a*=?v\n ^            <", "2:4"},
        {"fish", "0v\n >1+  :aa*:*a*=?v\n                n\n                ;", "2:5"}};
    for (size_t i = 0; i < COUNT_OF(loops); i++) {
        esovm_machine *machine = start_source(loops[i][0], loops[i][1], "-O0");
        esovm_set_breakpoints(machine, NULL, 0);
        cr_assert_eq(esovm_run(machine, 50000), ESOVM_PAUSED);
        set_one(machine, (uint32_t)loops[i][2][0] - '0', (uint32_t)loops[i][2][2] - '0');
        for (int lap = 0; lap < 500; lap++) {
            cr_assert_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_BREAKPOINT);
            cr_assert_str_eq(position_of(machine), loops[i][2]);
        }
        esovm_set_breakpoints(machine, NULL, 0);
        cr_expect_eq(esovm_run(machine, 10000000), i == 1 ? ESOVM_PAUSED : ESOVM_OK);
        cr_expect_str_eq(esovm_take_output(machine, NULL), i == 1 ? "" : "100000");
        esovm_machine_free(machine);
    }
}

Test(library_debug, a_cell_keeps_its_breakpoint_when_it_is_rewritten) {
    esovm_machine *machine = start_source("fish", "'7'70p  n;", "-O0");
    set_one(machine, 1, 8);
    expect_stop(machine, "1:8", "");
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_OK);
    cr_expect_str_eq(esovm_take_output(machine, NULL), "7");
    esovm_machine_free(machine);
}

Test(library_debug, the_call_stack) {
    esovm_machine *machine =
        start_source("whitespace-asm", "call a end\na: call b ret\nb: push 1\nret", "-O0 -g");
    set_one(machine, 4, 0);
    expect_stop(machine, "4:1", "0=1 ");
    cr_expect_eq(esovm_call_depth(machine), 2);
    cr_expect_str_eq(listing_of(machine, ESOVM_CALLS), "2:4=call b 1:1=call a ");
    esovm_machine_free(machine);
}

Test(library_debug, an_error_leaves_the_state_before_its_instruction) {
    static const char *const cases[][4] = {
        {"fish", "123+++n;", "0=6 ", ""},
        {"fish", "7ff.", "0=15 0=15 0=7 ", ""},
        {"fish", "75[", "0=5 0=7 ", ""},
        {"fish", "7aa*a*v\n      >1-:9$,~", "0=0 0=9 0=0 0=7 ", ""},
        {"fish", "7aa*a*v\n      >1-:9$,:1%-~", "0=0 0=9 0=0 0=7 ", ""},
        {"whitespace-asm", "push 7 readc", "0=7 ", ""},
        {"whitespace-asm", "push 0 jz %1", "0=0 ", ""},
        {"whitespace-asm", "push 7 push 1000\na: sub 1 call b jmp a\nb: push 9 copy 1 mod drop ret",
         "0=0 0=9 0=0 0=7 ", "2:10= "},
        {"whitespace-asm", "push 0\na: add 1 call b jmp a\nb: readi 5 ret", "0=5 0=1001 ", "2:10= "},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        const char *const *test = cases[i / 2];
        esovm_machine *machine = start_source(test[0], test[1], i % 2 ? "-O0" : "");
        for (int line = 0; line < 1000 && strstr(test[1], "readi"); line++)
            esovm_give_input(machine, "1\n", 2);
        esovm_end_input(machine);
        cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_PROGRAM_ERROR, "%s", test[1]);
        cr_expect_str_eq(listing_of(machine, ESOVM_STACKS), test[2], "%s: %s", test[1],
                         listing_of(machine, ESOVM_STACKS));
        cr_expect_str_eq(listing_of(machine, ESOVM_CALLS), test[3], "%s", test[1]);
        esovm_machine_free(machine);
    }
}

static int keep_first(void *text, const char *place, const char *value) {
    (void)place;
    buffer_printf(text, "%s", value);
    return 1;
}

Test(library_debug, the_start_of_a_number) {
    static const char *const cases[][2] = {
        {"push -12345", "-12345"},
        {"push -123456", "-12345... (6 digits)"},
        {"push 1000000\npush 7\ndivide_exact", "10000... (7 digits)/7"},
        {"push 2\npush 1000\npower", "10715... (302 digits)"},
        {"push -2\npush 82589933\npower", "-14889... (about 24862048 digits)"},
        {"push 10\npush 100000\npower", "10000... (about 100001 digits)"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        esovm_machine *machine = start_source("asm", cases[i][0], "");
        cr_assert_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_OK);
        char text[100];
        Buffer first = {text, 0, sizeof text};
        cr_expect_eq(esovm_inspect_briefly(machine, ESOVM_STACKS, 5, keep_first, &first), ESOVM_OK);
        cr_expect_str_eq(buffer_string(&first), cases[i][1]);
        esovm_machine_free(machine);
    }
}

/* Each stop as "LINE:COLUMN STACK", by running and by stepping, which must agree. */
static void expect_stops(const char *language, const char *source, uint32_t line, const char *expected) {
    for (int stepping = 0; stepping < 2; stepping++) {
        esovm_machine *machine = start_source(language, source, "-O0");
        Buffer stops = {0};
        set_one(machine, line, 0);
        for (esovm_status status; (status = stepping ? esovm_step(machine)
                                                     : esovm_run(machine, ESOVM_NO_BUDGET)) > ESOVM_IO_ERROR;)
            if (status == ESOVM_BREAKPOINT)
                buffer_printf(&stops, "%s %s", position_of(machine), listing_of(machine, ESOVM_STACKS));
        cr_expect_str_eq(buffer_string(&stops), expected, "line %u: %s", line, stops.items);
        VECTOR_FREE(stops);
        esovm_machine_free(machine);
    }
}

Test(library_debug, a_label_of_wordy_stops_each_time_that_a_goto_comes_back) {
    expect_stops("wordy", "ASSIGN $n 3\nLABEL $a\nAND (ASSIGN $n (SUBTRACT (VALUE $n) 1)) (GOTO $a)", 2,
                 "2:1 2:1 2:1 ");
    expect_stops("wordy", "ASSIGN $n 2\nLABEL $a\nAND (ASSIGN $n (SUBTRACT (VALUE $n) 1)) (ADD (GOTO $a) 0)",
                 2, "2:1 2:1 0=1 ");
}

Test(library_debug, a_line_of_a_macro_stops_there_in_each_call) {
    static const char source[] =
        "macro step:\n add 1\n mul 10 add 0\n$$\nmacro two:\n step\n step\n$$\nmacro unused:\n dup\n$$\n"
        "push 0\nstep\ntwo\nprinti";
    expect_stops("whitespace-asm", source, 3, "3:2 0=1 3:2 0=11 3:2 0=111 ");
    expect_stops("whitespace-asm", source, 7, "7:2 0=110 ");
    expect_stops("whitespace-asm", source, 10, "");
    expect_stops("whitespace-asm", source, 14, "14:1 0=10 ");
    expect_stops("whitespace-asm", "macro down:\n$1: sub 1\ndup jnz $1\n$$\npush 2 down", 2,
                 "2:5 0=2 2:5 0=1 ");
}
