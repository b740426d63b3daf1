/* The stack moves when it grows, which can be in the middle of the translator's work. */
#include <criterion/criterion.h>

#include "tests/support/host.h"

/* The switch meets its second key on each pass in turn, so some new case is made just as the stack grows. */
Test(growth, while_a_switch_gets_a_new_case) {
    enum { PUSHES = 40, MORE_PASSES = 60 };
    for (int turn = 30; turn < 600; turn++) {
        Buffer text = {0}, depth = {0};
        buffer_printf(&text, "top:\n");
        for (int i = 0; i < PUSHES; i++) buffer_printf(&text, "get r0\n");
        buffer_printf(&text,
                      "get r0\npush 1\nadd\nset r0\nget r0\npush %d\ndiv_floor\npush 0\ngreater\n"
                      "jump_table 2\ncase top\ncase late\n"
                      "late:\nget r0\npush %d\nsub\njump_if_negative top\ndepth\nwrite_number\n",
                      turn, turn + MORE_PASSES);
        buffer_printf(&depth, "%d", PUSHES * (turn + MORE_PASSES));
        esovm_machine *machine = start_source("asm", buffer_string(&text), "-O0");
        cr_assert_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_OK, "turn %d", turn);
        cr_assert_str_eq(esovm_take_output(machine, NULL), buffer_string(&depth), "turn %d", turn);
        esovm_machine_free(machine);
        VECTOR_FREE(text);
        VECTOR_FREE(depth);
    }
}
