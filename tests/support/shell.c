#include "tests/support/shell.h"

#include <criterion/criterion.h>
#include <criterion/parameterized.h>
#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/command/file.h"

static Buffer scratch;

static const char *required_variable(const char *name) {
    const char *value = getenv(name);
    if (value) return value;
    fprintf(stderr, "%s is not set: run the tests with make test\n", name);
    exit(1);
}

const char *project_root(void) {
    return required_variable("ROOT");
}

void scratch_enter(void) {
    const char *temporary = getenv("TMPDIR");
    buffer_printf(&scratch, "%s/esovm-test-XXXXXX", temporary ? temporary : P_tmpdir);
    cr_assert(mkdtemp(scratch.items) && chdir(scratch.items) == 0);
    Buffer path = {0};
    buffer_printf(&path, "%s:%s", required_variable("BIN"), required_variable("PATH"));
    setenv("PATH", buffer_string(&path), true);
    VECTOR_FREE(path);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

void scratch_leave(void) {
    if (scratch.items) nftw(scratch.items, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void write_file(const char *path, Slice contents) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    cr_assert(descriptor >= 0 && system_write(descriptor, contents.bytes, contents.length), "cannot write %s",
              path);
    close(descriptor);
}

static Buffer read_and_close(int descriptor) {
    Buffer contents = {0};
    lseek(descriptor, 0, SEEK_SET);
    file_read(descriptor, "a test's file", &contents, SIZE_MAX - 1);
    close(descriptor);
    return contents;
}

Buffer read_file(const char *path) {
    return read_and_close(file_open(path));
}

Run shell(Slice input, const char *format, ...) {
    Buffer script = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&script, format, arguments);
    va_end(arguments);

    int streams[3];
    for (int i = 0; i < 3; i++) cr_assert((streams[i] = memfd_create("stream", MFD_CLOEXEC)) >= 0);
    cr_assert(system_write(streams[0], input.bytes, input.length) && lseek(streams[0], 0, SEEK_SET) == 0);
    pid_t child = fork();
    cr_assert(child >= 0);
    if (child == 0) {
        for (int i = 0; i < 3; i++) dup2(streams[i], i);
        /* Processes that share one of these files must not write over each other. */
        for (int i = 1; i < 3; i++) fcntl(i, F_SETFL, O_APPEND);
        signal(SIGINT, SIG_DFL);
        signal(SIGPIPE, SIG_DFL);
        const char *patience = getenv("PATIENCE");
        execlp("timeout", "timeout", "-k", "5", patience ? patience : "240", "bash", "-c",
               buffer_string(&script), (char *)NULL);
        _exit(127);
    }
    int status;
    cr_assert(waitpid(child, &status, 0) == child);
    close(streams[0]);
    VECTOR_FREE(script);
    return (Run){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_and_close(streams[1]),
                 read_and_close(streams[2])};
}

void run_free(Run *run) {
    VECTOR_FREE(run->output);
    VECTOR_FREE(run->errors);
}

static void free_files(struct criterion_test_params *parameters) {
    cr_free(parameters->params);
}

struct criterion_test_params files_matching(const char *pattern) {
    char whole[sizeof(TestFile)];
    snprintf(whole, sizeof whole, "%s/%s", project_root(), pattern);
    glob_t found;
    if (glob(whole, GLOB_BRACE, NULL, &found) != 0) {
        fprintf(stderr, "no file matches %s\n", whole);
        exit(1);
    }
    size_t count = found.gl_pathc;
    TestFile *files = cr_calloc(count, sizeof *files);
    for (size_t i = 0; i < count; i++) snprintf(files[i].path, sizeof files[i].path, "%s", found.gl_pathv[i]);
    globfree(&found);
    return cr_make_param_array(TestFile, files, count, free_files);
}

const char *test_target(void) {
    const char *target = getenv("TARGET");
    return target ? target : "here";
}

bool is_foreign(void) {
    return getenv("REFERENCE");
}
