#include "tests/support/pty.h"

#include <criterion/criterion.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_MILLISECONDS = 30000 };

static int terminal;
static pid_t child;
Buffer screen;
static size_t seen;

void clean_up(void) {
    if (child > 0) kill(child, SIGKILL);
    scratch_leave();
}

void start(const char *script) {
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
    ptrdiff_t count = system_read(terminal, screen.items + screen.count, 4096, NULL);
    screen.count += (size_t)MAX(count, 0);
    return count > 0;
}

void await(const char *text) {
    const char *found;
    while (!(found = strstr(buffer_string(&screen) + seen, text)))
        cr_assert(read_more(), "'%s' did not appear in:\n%s", text, buffer_string(&screen));
    seen = (size_t)(found - screen.items) + strlen(text);
}

void type(const char *keys) {
    /* wine takes the terminal over only as it starts to read, and would get an earlier Return as a line feed.
     */
    struct termios mode;
    bool waits = strcmp(test_target(), "windows") == 0 && strchr(keys, '\r');
    for (int i = 0;
         waits && i < PATIENCE_MILLISECONDS && tcgetattr(terminal, &mode) == 0 && (mode.c_iflag & ICRNL); i++)
        usleep(1000);
    cr_assert(system_write(terminal, keys, strlen(keys)));
}

void command(const char *line, const char *answer) {
    await("(debug) ");
    type(line);
    type("\n");
    await(answer);
}

int finish(void) {
    while (read_more()) continue;
    int status;
    cr_assert_eq(waitpid(child, &status, 0), child);
    child = 0;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
