/* The commands count the work that the library does. */
#include <criterion/criterion.h>

#include "tests/support/host.h"
#include "tests/support/shell.h"

TestSuite(work, .init = scratch_enter, .fini = scratch_leave);

Test(work, a_report_has_the_librarys_count) {
    static const char *const programs[][2] = {
        {"fish", "1aa*a*2*v\nv       <<\n>:@*$1-:?^~n;"},
        {"whitespace-asm", "push 300000 a: dup dup store dup retrieve printi sub 1 dup jnz a"},
        {"whitespace-asm", "a: readi 0 retrieve 0 dup printi jnz a div 0"},
        {"wordy", "ASSIGN $n 9000 LABEL $a OUTNUM RAND 99 AND (ASSIGN $n SUBTRACT VALUE $n 1) GOTO $a"},
    };
    Buffer input = {0};
    for (int i = 30000; i >= 0; i--) buffer_printf(&input, "%d\n", i);
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        esovm_program *program = load_source(programs[i][0], programs[i][1], "");
        esovm_machine *machine;
        cr_assert_eq(esovm_start(program, 5, 0, &machine), ESOVM_OK);
        esovm_give_input(machine, input.items, input.count);
        esovm_run(machine, ESOVM_NO_BUDGET);
        write_file("program", slice_of(programs[i][1]));
        Run run =
            shell(buffer_slice(&input),
                  "ESOVM_STRESS= esoc --run --lang=%s program --seed=5 --report=r > out; cut -d' ' -f4 r",
                  programs[i][0]);
        cr_expect_eq(strtoull(buffer_string(&run.output), NULL, 10), esovm_work(machine), "%s: %s",
                     programs[i][1], run.output.items);
        cr_expect_gt(esovm_work(machine), 50000);
        run_free(&run);
        esovm_machine_free(machine);
        esovm_program_free(program);
    }
    VECTOR_FREE(input);
}
