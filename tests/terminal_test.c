/* What needs a terminal: the debugger, the animation, prompts, Ctrl-C and colour. */
#include <criterion/criterion.h>
#include <signal.h>
#include <unistd.h>

#include "common/base/visible.h"
#include "tests/support/pty.h"

TestSuite(terminal, .init = scratch_enter, .fini = clean_up);

Test(terminal, the_debugger_steps_breaks_and_shows_variables) {
    start("exec esoc --run --debug \"$ROOT/examples/moon/root.moon\"");
    await("2 | var: &x, flt");
    command("print x", "&x is not set yet");
    command("", "3 | var: &steps, int");
    command("step 2", "5 | set: &steps, 6");
    command("break 10", "breakpoint at line 10");
    command("break 1", "so it goes to the next\r\nbreakpoint at line 10\r\nbreakpoint at line 2");
    command("delete 1", "deleted 1, kept 1");
    command("break 1000", "no instruction starts there, or after it");
    command("continue", "10 | sub: &steps, 1");
    command("variables", "- = 1 (float)\r\n&x = 1.5 (float)\r\n&steps = 6");
    command("c", "10 | sub: &steps, 1");
    command("p &steps", "&steps = 5");
    command("list", "5 | set: &steps, 6");
    command("registers", "r2 = 5");
    command("halp", "did you mean help?");
    command("help", "end the program");
    command("delete", "deleted 1");
    command("c", "1.414213562373095\r\n");
    cr_expect_eq(finish(), 0);
}

Test(terminal, the_debugged_program_keeps_its_input) {
    start("echo 5 | esoc --run --debug \"$ROOT/examples/fflt/factorial.fflt\"");
    command("s 4", "stack: [5]");
    command("heap", "heap[0] = 5");
    command("heap 7", "heap takes no argument");
    command("continue 500", "continue takes no argument");
    command("continue", "120");
    cr_expect_eq(finish(), 0);
}

Test(terminal, restart_keeps_the_breakpoints_and_the_input_and_resets_the_codebox) {
    start("echo A | esoc --run --debug --lang=fish -c '01g1+:01pi0,'");
    command("break 11,0", "breakpoint at line 1, column 12");
    for (int run = 0; run < 3; run++) {
        command("continue", "stack: [1 65 0]");
        if (run == 1) command("continue", "division by zero");
        command("restart", "stack: []");
    }
    command("quit", "quit");
    cr_expect_eq(finish(), 0);
}

Test(terminal, a_long_way_to_a_breakpoint_or_an_error_is_translated) {
    start("exec esoc --run --debug --stats --lang=whitespace-asm -c \"$(printf 'push 7 push 300000\\n"
          "a: sub 1 dup jnz a\\nhere:\\nadd 300000\\nb: sub 1 push 9 copy 1 mod drop jmp b')\"");
    command("break 3", "breakpoint at line 4");
    command("continue", "stack: [7 0]");
    command("continue", "division by zero");
    command("stack", "stack: [7 0 9 0]");
    command("quit", "translated code: 64 KiB");
    cr_expect_eq(finish(), 1);
}

Test(terminal, the_debugger_draws_the_live_codebox) {
    start("exec esoc --run --debug --lang=fish -c \"'n'a0p7& & ;\"");
    await("\x1b[7m'\x1b[0mn'a0p7& & ;");
    command("break 8,0", "breakpoint at line 1, column 9");
    command("continue", "'n'a0p7&\x1b[7m \x1b[0m&n;");
    await("stack: []  register: 7");
    command("quit", "quit");
    cr_expect_eq(finish(), 0);
}

Test(terminal, the_debugger_stays_after_an_error) {
    start("exec esoc --run --debug --lang=fish -c '510,'");
    command("continue", "division by zero");
    command("stack", "stack: [5 1 0]");
    command("quit", "quit");
    cr_expect_eq(finish(), 1);
}

Test(terminal, ctrl_c_returns_to_the_debugger) {
    start("exec esoc --run --debug --lang=fish -c \"$(printf '7naov\\n    >')\"");
    command("continue", "7\r\n");
    type("\x03");
    command("quit", "quit");
    cr_expect_eq(finish(), 0);
}

Test(terminal, ctrl_c_returns_to_the_debugger_from_a_wait_for_input) {
    start("exec esoc --run --debug --lang=fish -c \"7'?'oin;\"");
    command("continue", "?");
    type("\x03");
    await("stack: [7]");
    command("continue", "continue\r\n");
    type("A\n");
    await("65");
    cr_expect_eq(finish(), 0);
}

Test(terminal, the_debugger_shows_fythons_own_stack_and_flag) {
    write_file("a.fya", slice_of("push 7\npush 1\nsub\njmpz 1\npop 1\npush 1\n"));
    start("esoc -g -O0 a.fya; exec esovm --debug a.ebc");
    await("stack: []  zero flag: raised");
    command("step 3", "stack: [6]  zero flag: lowered");
    command("step 2", "stack: []  zero flag: raised");
    command("variables", "zero flag = raised");
    command("quit", "quit");
    cr_expect_eq(finish(), 0);
}

Test(terminal, the_debugger_follows_calls_and_labels) {
    write_file("lib.wsa", slice_of("inner:\npush 7\nret\n"));
    write_file(
        "a.wsa",
        slice_of("include \"lib.wsa\"\ncall outer\ncall outer\nend\nouter: call inner\nprinti\nret\n"));
    start("exec esoc --run --debug a.wsa");
    command("finish", "not inside a call");
    command("next", "7\r\n");
    await(": call outer\r\n    3 | call outer");
    command("break inner", "breakpoint at line 2, column 1 of lib.wsa");
    command("break outre", "a label that exists");
    command("next", ": push 7");
    command("bt", "lib.wsa:2:1");
    await("a.wsa:5:8\x1b[0m: call inner\r\n#2");
    await("a.wsa:3:1\x1b[0m: call outer");
    command("delete lib.wsa:2", "deleted 1");
    command("finish", "6 | printi");
    command("f", "4 | end");
    command("c", "ended");
    cr_expect_eq(finish(), 0);
}

Test(terminal, the_debugger_breaks_at_a_label_of_each_language) {
    static const char *const programs[][4] = {
        {"moon", "prt: 1\nflg: 2\nprt: x", "break flag 2", ": prt: x"},
        {"fython-asm", "push 1\nagain:\nabs", "break again", ": abs"},
        {"wordy", "ASSIGN $n 1 LABEL $top OUTNUM VALUE $n", "break top", ": VALUE $n"},
        {"fflt", "FFT TFFLFT FTF", "break LF", ": dup"},
        {"whitespace", "  \n\n  \t \n \n ", "break label 2", ": dup"},
    };
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        write_file("program", slice_of(programs[i][1]));
        setenv("LANGUAGE_NAME", programs[i][0], true);
        start("exec esoc --run --debug --lang=$LANGUAGE_NAME program");
        command(programs[i][2], "breakpoint at");
        command("continue", programs[i][3]);
        command("quit", "quit");
        cr_expect_eq(finish(), 0);
    }
}

Test(terminal, wide_characters_keep_the_codebox_in_line) {
    start("NO_COLOR=1 exec esoc --run --debug --lang=fish -c $'\"魚\"v\\n  ;<'");
    command("step 3", "1 | \"魚\"v\r\n      |     ^\r\n    2 |    ;<\r\n");
    command("quit", "quit");
    cr_expect_eq(finish(), 0);
}

Test(terminal, nothing_is_drawn_wider_than_the_terminal) {
    start("export NO_COLOR=1; esoc --run --debug --profile --lang=wordy -c \"$(printf 'ADD "
          "12345678901234567890 %.0s' $(seq 30)) '魚'\" &&"
          "esoc --run --debug --profile --lang=fish -c \"'$(printf '魚%.0s' $(seq 99))';\"");
    for (int run = 0; run < 2; run++) {
        command("step 25", "stack: ");
        command("help", "quit");
        command("list", "^");
        command("continue", "heat map");
    }
    cr_expect_eq(finish(), 0);
    for (Slice rest = buffer_slice(&screen); rest.length;) {
        Slice line = slice_take_line(&rest);
        size_t columns = 0;
        for (Slice counted = slice_trim(line); counted.length;)
            columns += visible_columns(utf8_take(&counted));
        cr_expect_leq(columns + (size_t)(slice_trim(line).bytes - line.bytes), 80, "%.*s",
                      SLICE_ARGUMENTS(line));
    }
}

Test(terminal, the_up_arrow_recalls_a_command) {
#ifndef HAVE_LIBEDIT
    cr_skip_test("this build has no libedit");
#endif
    start("exec esoc --run --debug --lang=fish -c '12345678;'");
    command("step 3", "stack: [1 2 3]");
    command("heap", "holds 0");
    command("\x1b[A\x1b[A", "stack: [1 2 3 4 5 6]");
    await("(debug) ");
    type("\x04");
    cr_expect_eq(finish(), 0);
}

Test(terminal, tick_redraws_each_step_with_the_output_so_far) {
    start("exec esoc --run --tick=0.001 --lang=fish -c '7n ;'");
    await("\x1b[H\x1b[J");
    await("7\x1b[7mn\x1b[0m ;\r\nstack: [7]");
    await("7n \x1b[7m;\x1b[0m\r\nstack: []\r\n7");
    cr_expect_eq(finish(), 0);
}

Test(terminal, a_prompt_appears_before_the_read) {
    start("exec esoc --run --lang=fish -c \"'?'oi1+o;\"");
    await("?");
    type("a\n");
    await("b");
    cr_expect_eq(finish(), 0);
}

Test(terminal, ctrl_c_keeps_the_output_so_far) {
    /* The line feed flushes, which shows that the program is running. The 8 stays in the buffer. */
    write_file("spin.easm",
               slice_of("write_text \"7\"\nwrite_text \"\\n\"\nwrite_text \"8\"\nspin: jump spin\n"));
    start("exec esoc --run spin.easm");
    await("7\r\n");
    usleep(300000);
    type("\x03");
    await("8");
    cr_expect_eq(finish(), 128 + SIGINT);
}

Test(terminal, messages_have_colour_unless_it_is_refused) {
    start("esoc -r --lang=fish -c '~'; NO_COLOR=1 esoc -r --lang=fish -c '~'; esoc --lang=fish -c ';' -o -");
    await("\x1b[1;31merror: ");
    await("\n<code>:1:1: error: too few");
    await("will not write binary output to a terminal");
    cr_expect_eq(finish(), 2);
}

Test(terminal, a_slow_native_build_shows_its_progress_and_clears_it) {
    start("printf '#!/bin/sh\\ncase $* in *PART=0*) sleep 3;; *PART=1*) sleep 3;; esac; exec %s \"$@\"\\n' "
          "\"${CC:-cc}\" > slow; chmod +x slow\n"
          "{ echo top:; seq 200 | sed 's/.*/retrieve & dup mul jz a& a&:/'; echo jmp top; } > a.wsa\n"
          "ESOVM_STRESS=regions CC=./slow esoc a.wsa --emit=native; echo built");
    await("esoc: compiling the C: ");
    await(" parts\r\x1b[Kbuilt");
    cr_expect_eq(finish(), 0);
}

Test(terminal, a_comparison_shows_its_progress) {
    start("exec esoc --run --repeat=3 --lang=fish -c '>' > table");
    await("run 1 of 3");
    type("\3");
    cr_expect_eq(finish(), 128 + SIGINT);
}

Test(terminal, a_breakpoint_in_a_macro_stops_there_after_a_long_way_too) {
    write_file(
        "a.wsa",
        slice_of("macro next:\nadd 1\nmul 2\n$$\npush 1 next push 90000\na: sub 1 dup jnz a\nnext end"));
    start("exec esoc --run --debug a.wsa");
    command("break 3", "breakpoint at line 3");
    command("c", "stack: [2]");
    command("step", "push 90000");
    command("c", "a.wsa:3:1");
    await("stack: [4 1]");
    command("q", "");
    cr_expect_eq(finish(), 0);
}

Test(terminal, a_watch_stops_at_each_change_and_outlasts_a_restart) {
    write_file("a.wsa", slice_of("variable total variable cells 40\n"
                                 "push 5 store total push 5 store total\n"
                                 "push 90000 a: sub 1 dup jnz a\n"
                                 "push cells add 39 push -7 store\n"
                                 "push 1 store -3\n"
                                 "retrieve total mul 99999999999999999999 store total"));
    start("exec esoc --run --debug a.wsa");
    command("watch totl", "no variable has that name; did you mean total?");
    command("watch cells[40]", "its indexes go from 0 to 39");
    command("watch total", "watching total");
    command("watch cells", "watching total\r\nwatching cells");
    command("w -3", "watching -3");
    command("c", "total changed from 0 to 5 at 2:8");
    command("variables", "total = 5\r\ncells = [0 0 0");
    await(" 0 (8 more)]");
    command("restart", "a.wsa:2:1");
    command("c", "total changed from 0 to 5 at 2:8");
    command("c", "cells[39] changed from 0 to -7 at 4:27");
    command("p cells[39]", "cells[39] = -7");
    command("c", "-3 changed from 0 to 1 at 5:8");
    command("unwatch cells", "deleted 1, kept 2");
    command("c", "total changed from 5 to 499999999999999999995 at 6:41");
    cr_expect_eq(finish(), 0);
}

Test(terminal, a_watch_follows_each_kind_of_variable) {
    start("exec esoc --run --debug \"$ROOT/examples/moon/root.moon\"");
    command("watch x", "watching x");
    command("c", "x changed from not set to 0");
    command("c", "x changed from 0 to 2 at 4:1");
    command("q", "");
    cr_expect_eq(finish(), 0);
    start("exec esoc --run --debug --lang=fish -c 'a01pb01p;'");
    command("watch 0,1", "watching 0,1");
    command("c", "0,1 changed from 0 to 10 at 1:4");
    command("q", "");
    cr_expect_eq(finish(), 0);
    start("exec esoc --run --debug --lang=wordy -c 'LABEL INNUM ASSIGN $i 3 ASSIGN VALUE $i 4 OUTNUM 1' < "
          "/dev/null");
    command("watch i", "watching i");
    command("c", "i changed from 0 to 3");
    command("variables", "$i = 3");
    command("q", "");
    cr_expect_eq(finish(), 0);
}

Test(terminal, stripping_says_the_size) {
    start("exec esoc --lang=whitespace-asm -c 'printi 1' --strip --emit=fflt");
    await("FFFLTLTFLTTT\r\n12 bytes");
    cr_expect_eq(finish(), 0);
}

Test(terminal, an_address_may_be_of_any_size) {
    write_file("a.wsa", slice_of("push 7 store 5\n"
                                 "push 90000 a: push 99999999999999999999 mul 3 drop sub 1 dup jnz a\n"
                                 "push 8 store 100000000000000000000\n"
                                 "push 1 printi"));
    start("exec esoc --run --debug a.wsa");
    command("watch 100000000000000000000", "watching 100000000000000000000");
    command("c", "100000000000000000000 changed from 0 to 8 at 3:8");
    command("p 100000000000000000000", "heap[100000000000000000000] = 8");
    command("p 5", "heap[5] = 7");
    command("q", "");
    cr_expect_eq(finish(), 0);
    start("exec esoc --run --debug --lang=fish -c '7aa*:*:*:*:*0p1n;'");
    command("watch 100000000000000000000000000000000,0", "watching 1");
    command("c", ",0 changed from 0 to 7 at 1:14");
    command("q", "");
    cr_expect_eq(finish(), 0);
}
