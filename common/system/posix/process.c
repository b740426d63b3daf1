#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/system/posix/posix.h"

char **system_start(char **arguments) {
    /* A write past `ulimit -f` then fails, and can be reported. */
    signal(SIGXFSZ, SIG_IGN);
    posix_start(*arguments);
    return arguments;
}

const char *system_variable(const char *name) {
    return getenv(name);
}

void system_set_variable(const char *name, const char *value) {
    setenv(name, value, true);
}

static bool holds_program(const char *folder, size_t length, const char *name, FilePath *path) {
    FileStatus status;
    return posix_format_path(path, "%.*s/%s", length ? (int)length : 1, length ? folder : ".", name) &&
           system_status(path->text, &status) && status.kind == KIND_REGULAR && access(path->text, X_OK) == 0;
}

bool posix_search_path(const char *name, FilePath *path) {
    for (const char *rest = getenv("PATH"); rest && *rest; rest += *rest == ':') {
        size_t length = strcspn(rest, ":");
        if (holds_program(rest, length, name, path)) return true;
        rest += length;
    }
    return false;
}

bool system_find_program(const char *name, FilePath *path) {
    const char *own_file = system_own_file();
    FilePath self;
    return (own_file && system_real_path(own_file, &self) &&
            holds_program(self.text, (size_t)(strrchr(self.text, '/') - self.text), name, path)) ||
           posix_search_path(name, path);
}

const char *posix_temporary_folder(void) {
    const char *chosen = getenv("TMPDIR");
    return chosen && *chosen == '/' ? chosen : "/tmp";
}

int posix_open_temporary(void) {
    FilePath path;
    int descriptor =
        posix_format_path(&path, "%s/esoc-XXXXXX", posix_temporary_folder()) ? mkstemp(path.text) : -1;
    if (descriptor >= 0) unlink(path.text);
    return descriptor;
}

int system_hand_over(const char *bytes, size_t length) {
    int made = posix_open_nameless();
    if (made < 0) return -1;
    /* It must not be taken for a closed standard stream. */
    int descriptor = fcntl(made, F_DUPFD, STANDARD_ERROR + 1);
    close(made);
    return descriptor >= 0 && system_write(descriptor, bytes, length) && system_seek(descriptor, 0)
               ? descriptor
               : -1;
}

void system_become(char *const *arguments) {
    execv(*arguments, arguments);
}

static void end_late(int number) {
    (void)number;
    _exit(EXIT_FAILURE);
}

bool system_ends_within(uint64_t nanoseconds, void (*job)(void *context), void *context) {
    pid_t copy = fork();
    if (!copy) {
        system_catch_endings(end_late);
        system_prepare_timer();
        system_start_timer(nanoseconds, end_late);
        job(context);
        _exit(EXIT_SUCCESS);
    }
    int status = 0;
    while (copy > 0 && waitpid(copy, &status, 0) < 0 && errno == EINTR) continue;
    return status == 0;
}
