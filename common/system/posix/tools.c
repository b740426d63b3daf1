/* While the workspace is open, the signals that end a process are blocked, and taken only where we wait. */
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <libgen.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/system/posix/posix.h"

extern char **environ; // NOLINT(readability-redundant-declaration)

enum { MOST_TOOLS = 64 };

static FilePath workspace, outer_folder;
static sigset_t awaited, mask_before;
static pid_t tools[MOST_TOOLS];
static size_t tool_count;

/* Where the default is to ignore SIGCHLD, as on macOS, it would be dropped even while it is blocked. */
static void do_nothing(int number) {
    (void)number;
}

bool system_open_workspace(FilePath *folder) {
    static const int endings[] = {SIGINT,  SIGTERM,   SIGHUP,  SIGQUIT, SIGXCPU,
                                  SIGALRM, SIGVTALRM, SIGPIPE, SIGUSR1, SIGUSR2};
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGCHLD);
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = do_nothing}, NULL);
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        struct sigaction inherited;
        if (sigaction(endings[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            sigaddset(&awaited, endings[i]);
    }
    sigprocmask(SIG_BLOCK, &awaited, &mask_before);
    if (!posix_format_path(&outer_folder, "%s", posix_temporary_folder()) ||
        !posix_format_path(&workspace, "%s/esoc-XXXXXX", outer_folder.text) || !mkdtemp(workspace.text))
        return false;
    system_set_variable("TMPDIR", workspace.text);
    *folder = workspace;
    return true;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

/* A signal that came meanwhile then has its effect. */
void system_close_workspace(void) {
    while (tool_count) {
        kill(-tools[--tool_count], SIGKILL);
        waitpid(tools[tool_count], NULL, 0);
    }
    nftw(workspace.text, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    system_set_variable("TMPDIR", outer_folder.text);
    sigprocmask(SIG_SETMASK, &mask_before, NULL);
}

bool system_start_tool(char *const *arguments, const char *log) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STANDARD_INPUT, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STANDARD_OUTPUT, log, O_WRONLY | O_CREAT | O_APPEND, 0600);
    posix_spawn_file_actions_adddup2(&actions, STANDARD_OUTPUT, STANDARD_ERROR);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &mask_before);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
    int error = tool_count == MOST_TOOLS
                    ? EAGAIN
                    : posix_spawnp(&tools[tool_count], *arguments, &actions, &attributes, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    tool_count += !error;
    errno = error;
    return !error;
}

bool system_can_save(const char *path) {
    FileStatus status;
    bool exists = system_status(path, &status);
    if (exists && status.kind == KIND_FOLDER) errno = EISDIR;
    if (exists ? status.kind == KIND_FOLDER : errno != ENOENT) return false;
    if ((exists && status.kind != KIND_REGULAR) || system_names_stream(path)) return access(path, W_OK) == 0;
    FilePath target;
    system_follow_links(path, &target);
    return access(dirname(target.text), W_OK | X_OK) == 0;
}

size_t system_most_tools(void) {
    long processors = sysconf(_SC_NPROCESSORS_ONLN);
    return processors < 1 ? 1 : processors > MOST_TOOLS ? MOST_TOOLS : (size_t)processors;
}

bool system_await_tool(void) {
    for (;;) {
        int status = -1, number;
        for (size_t i = 0; i < tool_count; i++) {
            if (waitpid(tools[i], &status, WNOHANG) == 0) continue;
            tools[i] = tools[--tool_count];
            return status == 0;
        }
        if (sigwait(&awaited, &number) != 0 || number == SIGCHLD) continue;
        system_close_workspace();
        system_end_by(number);
    }
}
