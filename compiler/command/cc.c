#include "compiler/command/cc.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/command/file.h"
#include "common/command/report.h"
#include "compiler/command/runtime.h"

#ifdef __i386__
#define TARGET_FLAGS " -msse2 -mfpmath=sse"
#else
#define TARGET_FLAGS ""
#endif

#define CURE "--emit=exe makes an executable with no C compiler"

typedef VECTOR(char *) Words;

typedef struct {
    Words compiler;
    Buffer folder, log;
    sigset_t awaited, mask_before;
} Build;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

/* A signal that came meanwhile then has its effect. */
static void clean_up(Build *build) {
    nftw(build->folder.items, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    sigprocmask(SIG_SETMASK, &build->mask_before, NULL);
}

static _Noreturn void fail(Build *build, const char *what, const char *reason) {
    clean_up(build);
    fatal(STATUS_USAGE, "%s: %s; " CURE, what, reason);
}

static char *path_in(const Build *build, const char *name) {
    Buffer path = {0};
    buffer_printf(&path, "%s/%s", build->folder.items, name);
    return path.items;
}

/* Splits at blanks, and takes quotes and backslashes as a shell does. Nothing is expanded or run. */
static void add_words(Words *words, const char *text) {
    static const char blanks[] = " \t\n";
    while (*(text += strspn(text, blanks))) {
        Buffer word = {0};
        char quote = 0;
        for (; *text && (quote || !strchr(blanks, *text)); text++) {
            if (*text == quote) {
                quote = 0;
            } else if (!quote && (*text == '"' || *text == '\'')) {
                quote = *text;
            } else {
                bool escapes =
                    *text == '\\' && text[1] && (!quote || (quote == '"' && strchr("\"\\$`", text[1])));
                text += escapes;
                VECTOR_PUSH(word, *text);
            }
        }
        if (quote) fatal(STATUS_USAGE, "CC has a %c that is never closed", quote);
        VECTOR_PUSH(word, '\0');
        VECTOR_PUSH(*words, word.items);
    }
}

static bool has_flag(const Build *build, const char *start) {
    VECTOR_EACH(word, build->compiler) {
        if (slice_starts_with(slice_of(*word), start)) return true;
    }
    return false;
}

static void open_build(Build *build) {
    const char *compiler = getenv("CC"), *temporary = getenv("TMPDIR");
    add_words(&build->compiler, compiler ? compiler : "");
    if (!build->compiler.count) add_words(&build->compiler, "cc");
    static const int endings[] = {SIGINT,  SIGTERM,   SIGHUP,  SIGQUIT, SIGXCPU, SIGXFSZ,
                                  SIGALRM, SIGVTALRM, SIGPIPE, SIGUSR1, SIGUSR2};
    sigemptyset(&build->awaited);
    sigaddset(&build->awaited, SIGCHLD);
    signal(SIGCHLD, SIG_DFL);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction inherited;
        if (sigaction(endings[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            sigaddset(&build->awaited, endings[i]);
    }
    sigprocmask(SIG_BLOCK, &build->awaited, &build->mask_before);
    /* A path that began with a dash would be an option. */
    buffer_printf(&build->folder, "%s/esoc-XXXXXX", temporary && *temporary == '/' ? temporary : P_tmpdir);
    if (!mkdtemp(build->folder.items)) fail(build, "cannot make a temporary folder", strerror(errno));
    setenv("TMPDIR", build->folder.items, true);
}

static pid_t start(Build *build, char **arguments) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, path_in(build, "log"),
                                     O_WRONLY | O_CREAT | O_TRUNC, 0600);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &build->mask_before);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
    pid_t child;
    int error = posix_spawnp(&child, *arguments, &actions, &attributes, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    if (!error) return child;
    Buffer what = {0};
    buffer_printf(&what, "cannot run the C compiler '%s' (CC names another)", *arguments);
    fail(build, what.items, strerror(error));
}

/* Runs the compiler with its flags, and then the files, which end in NULL. */
static bool run(Build *build, const char *flags, char *const *files) {
    Words arguments = {0};
    /* Ours come last, since nothing tells where a wrapper such as `nice -n 5 gcc` ends. */
    VECTOR_EACH(word, build->compiler) VECTOR_PUSH(arguments, *word);
    if (!has_flag(build, "-O")) add_words(&arguments, "-O2");
    add_words(&arguments, flags);
    for (; *files; files++) VECTOR_PUSH(arguments, *files);
    VECTOR_PUSH(arguments, NULL);
    pid_t child = start(build, arguments.items);
    int status = -1, number;
    while (waitpid(child, &status, WNOHANG) == 0) {
        if (sigwait(&build->awaited, &number) != 0 || number == SIGCHLD) continue;
        kill(-child, SIGKILL);
        waitpid(child, &status, 0);
        raise(number);
        fail(build, "the C compiler was stopped", strsignal(number));
    }
    return status == 0;
}

static bool read_whole(const char *path, Buffer *contents) {
    int descriptor = file_try_open(path);
    if (descriptor < 0) return false;
    file_read(descriptor, path, contents, SIZE_MAX - 1);
    close(descriptor);
    return contents->count;
}

static _Noreturn void fail_with_log(Build *build) {
    enum { MOST_LINES = 20 };
    read_whole(path_in(build, "log"), &build->log);
    clean_up(build);
    Slice rest = buffer_slice(&build->log);
    for (int i = 0; i < MOST_LINES && rest.length; i++)
        report(SEVERITY_NOTE, NULL, (Position){0}, slice_take_line(&rest));
    fatal(STATUS_USAGE, "the C compiler '%s' failed; " CURE, *build->compiler.items);
}

void cc_build(Slice source, Buffer *executable) {
    Buffer library = {0};
    if (!runtime_find_library(&library))
        fatal(STATUS_USAGE, "cannot find " NATIVE_LIBRARY " beside esoc or where it is installed; " CURE);
    Build build = {0};
    open_build(&build);
    char *text = path_in(&build, "program.c"), *object = path_in(&build, "program.o"),
         *result = path_in(&build, "program");
    int descriptor = open(text, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    if (descriptor < 0 || !file_write_all(descriptor, source) || close(descriptor) != 0)
        fail(&build, "cannot write the C", strerror(errno));

    Words files = {0};
    char *const named[] = {"-o", result, object, library.items};
    for (size_t i = 0; i < COUNT_OF(named); i++) VECTOR_PUSH(files, named[i]);
    add_words(&files, NATIVE_LIBS);
    VECTOR_PUSH(files, NULL);
    /* Vectors only get in the way of a stack in variables. Not every system, and no sanitizer, can link
     * statically. */
    bool is_built = run(&build, "-fno-tree-vectorize -ffp-contract=off -c" TARGET_FLAGS,
                        (char *[]){text, "-o", object, NULL}) &&
                    ((!has_flag(&build, "-fsanitize") && run(&build, "-static", files.items)) ||
                     run(&build, "", files.items));
    if (!is_built || !read_whole(result, executable)) fail_with_log(&build);
    clean_up(&build);
}
