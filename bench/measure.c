#include "bench/measure.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/base/hash.h"
#include "common/command/file.h"
#include "common/command/report.h"

enum { MOST_WORDS = 32, MOST_CPU_SECONDS = 60 };

/* Output is hashed as it comes, because a large parent would show in its children's peak memory. */
static uint64_t hash_and_close(int descriptor) {
    static char bytes[1 << 16];
    XXH64_state_t state;
    XXH64_reset(&state, 0);
    for (ptrdiff_t count; (count = system_read(descriptor, bytes, sizeof bytes, NULL)) > 0;)
        XXH64_update(&state, bytes, (size_t)count);
    close(descriptor);
    return XXH64_digest(&state);
}

uint64_t hash_of_file(const char *path) {
    return hash_and_close(file_open(path));
}

static _Noreturn void become(const char *command, const char *file, const char *input, int output) {
    char *words[MOST_WORDS + 1] = {0}, *rest = strdup(command);
    for (size_t i = 0; i < MOST_WORDS && (words[i] = strsep(&rest, " ")); i++)
        if (strcmp(words[i], "{}") == 0) words[i] = (char *)file;
    dup2(file_open(input), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    setrlimit(RLIMIT_CPU, &(struct rlimit){MOST_CPU_SECONDS, MOST_CPU_SECONDS});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    if (words[0]) execvp(words[0], words);
    fatal(STATUS_USAGE, "cannot run %s", command);
}

Measurement measure(const char *command, const char *file, const char *input) {
    int ends[2];
    pid_t child = pipe2(ends, O_CLOEXEC) == 0 ? fork() : -1;
    if (child < 0) fatal(STATUS_USAGE, "cannot start %s", command);
    if (child == 0) become(command, file, input, ends[1]);
    close(ends[1]);
    uint64_t hash = hash_and_close(ends[0]);
    int status;
    struct rusage usage;
    wait4(child, &status, 0, &usage);
    double seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                     (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    return (Measurement){status == 0, seconds, usage.ru_maxrss, hash};
}
