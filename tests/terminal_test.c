/* What needs a terminal: the debugger, the animation, prompts, Ctrl-C and colour. */
#include <criterion/criterion.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/command/file.h"
#include "tests/support/shell.h"

enum { PATIENCE_MILLISECONDS = 60000 };

static int terminal;
static pid_t child;
static Buffer screen;
static size_t seen;

static void clean_up(void) {
    if (child > 0) kill(child, SIGKILL);
    scratch_leave();
}

TestSuite(terminal, .init = scratch_enter, .fini = clean_up);

static void start(const char *script) {
    child = forkpty(&terminal, NULL, NULL, &(struct winsize){24, 80, 0, 0});
    cr_assert_geq(child, 0);
    if (child) return;
    signal(SIGINT, SIG_DFL);
    setenv("TERM", "xterm", true);
    unsetenv("NO_COLOR");
    execlp("bash", "bash", "-c", script, (char *)NULL);
    _exit(127);
}

static bool read_more(void) {
    VECTOR_RESERVE(screen, 4096);
    if (poll(&(struct pollfd){terminal, POLLIN, 0}, 1, PATIENCE_MILLISECONDS) != 1) return false;
    ptrdiff_t count = file_read_some(terminal, screen.items + screen.count, 4096);
    screen.count += (size_t)MAX(count, 0);
    return count > 0;
}

/* Waits for the text to appear after all that was waited for before. */
static void await(const char *text) {
    const char *found;
    while (!(found = strstr(buffer_string(&screen) + seen, text)))
        cr_assert(read_more(), "'%s' did not appear in:\n%s", text, buffer_string(&screen));
    seen = (size_t)(found - screen.items) + strlen(text);
}

static void type(const char *keys) {
    cr_assert(file_write_all(terminal, slice_of(keys)));
}

static void command(const char *line, const char *answer) {
    await("(debug) ");
    type(line);
    type("\n");
    await(answer);
}

static int finish(void) {
    while (read_more()) continue;
    int status;
    cr_assert_eq(waitpid(child, &status, 0), child);
    child = 0;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

Test(terminal, the_debugger_steps_breaks_and_shows_variables) {
    start("exec esoc --run --debug \"$ROOT/examples/moon/root.moon\"");
    await("2 | var: &x, flt");
    command("print x", "&x is not set yet");
    command("", "3 | var: &steps, int");
    command("step 2", "5 | set: &steps, 6");
    command("break 10", "breakpoint at line 10");
    command("break 1", "no instruction starts there");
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
    command("continue", "120");
    cr_expect_eq(finish(), 0);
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
