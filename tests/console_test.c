/* What must work on every system's terminal. Windows' console redraws lines in its own way, so these look
 * only for words. */
#include <criterion/criterion.h>
#include <signal.h>

#include "tests/support/pty.h"

TestSuite(console, .init = scratch_enter, .fini = clean_up);

Test(console, shows_and_reads_unicode) {
    start("exec esoc --run --lang=fish -c \"'魚é'ooin','oin','oin;\"");
    await("é魚");
    type("ж😀\r");
    await("1078,128512,10");
    cr_expect_eq(finish(), 0);
}

Test(console, has_colour) {
    start("exec esoc --run --lang=fish -c '~'");
    await("31merror:");
    cr_expect_eq(finish(), 1);
}

Test(console, ctrl_c_keeps_the_output_so_far) {
    /* The line feed flushes, which shows that the program is running. The 8 stays in the buffer. */
    write_file("spin.easm", slice_of("write_text \"7\\n\"\nwrite_text \"8\"\nspin: jump spin\n"));
    start("trap : INT; esoc --run spin.easm; exit $?");
    await("7\r");
    system_sleep(500000000);
    type("\x03");
    await("8");
    cr_expect_eq(finish(), 128 + SIGINT);
}

static void answer(const char *line, const char *expected) {
    await("(debug)");
    type(line);
    await(expected);
}

Test(console, the_debugger_comes_back_from_a_loop_and_from_a_wait_for_input) {
    start("exec esoc --run --debug --lang=fish -c \"$(printf '%s\\n' \"7'?'oinaov\" '         >')\"");
    answer("step\r", "stack: [7]");
    answer("continue\r", "continue");
    await("?");
    system_sleep(500000000);
    type("\x03");
    await("stack: [7]");
    answer("continue\r", "continue");
    type("A\r");
    await("65");
    type("\x03");
    answer("quit\r", "quit");
    cr_expect_eq(finish(), 0);
}

Test(console, the_debugged_program_keeps_its_input) {
    if (strcmp(test_target(), "windows") == 0)
        cr_skip_test("wine has no keyboard once standard input is redirected");
    start("echo 5 > in; esoc --run --debug \"$ROOT/examples/fflt/factorial.fflt\" < in");
    answer("step 4\r", "stack: [5]");
    answer("continue\r", "120");
    cr_expect_eq(finish(), 0);
}

Test(console, on_windows_a_line_ends_in_a_line_feed_and_ctrl_z_ends_the_input) {
    if (strcmp(test_target(), "node") != 0) cr_skip_test("Node.js alone can be told that it is on Windows");
    write_file("windows.cjs", slice_of("Object.defineProperty(process, 'platform', { value: 'win32' });"));
    start("stty -icrnl -isig; NODE_OPTIONS=\"--require $PWD/windows.cjs\" exec esoc --run --lang=fish -c "
          "\"'?'oin','oin','oin;\"");
    await("?");
    type("a\r\n");
    await("97,10,");
    type("\x1a\r\n");
    await("-1");
    cr_expect_eq(finish(), 0);
}
