#include "compiler/command/cc.h"

#include <errno.h>
#include <string.h>

#include "common/command/file.h"
#include "common/command/process.h"
#include "common/command/report.h"
#include "compiler/command/runtime.h"

#define NATIVE_LIBRARY "libesovm-native.a"
#define CURE "--emit=exe makes an executable with no C compiler"

typedef VECTOR(char *) Words;

typedef struct {
    Words compiler;
    FilePath folder;
} Build;

static _Noreturn void fail(const char *what, const char *reason) {
    system_close_workspace();
    fatal(STATUS_USAGE, "%s: %s; " CURE, what, reason);
}

static char *path_in(const Build *build, const char *name) {
    Buffer path = {0};
    buffer_printf(&path, "%s/%s", build->folder.text, name);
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
    add_words(&build->compiler, environment("CC"));
    if (!build->compiler.count) add_words(&build->compiler, "cc");
    if (system_open_workspace(&build->folder)) return;
    if (errno == ENOSYS)
        fatal(STATUS_USAGE, "this esoc cannot run a C compiler, so it has no --emit=native; " CURE
                            ", and --emit=c writes the C");
    fatal(STATUS_USAGE, "cannot make a temporary folder: %s; " CURE, strerror(errno));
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
    char *log = path_in(build, "log");
    system_save(log, "", 0, false);
    if (system_start_tool(arguments.items, log)) return system_await_tool();
    const char *reason = strerror(errno);
    Buffer what = {0};
    buffer_printf(&what, "cannot run the C compiler '%s' (CC names another)", *arguments.items);
    fail(what.items, reason);
}

static _Noreturn void fail_with_log(Build *build) {
    enum { MOST_LINES = 20 };
    Buffer log = {0};
    file_load(path_in(build, "log"), &log);
    system_close_workspace();
    Slice rest = buffer_slice(&log);
    for (int i = 0; i < MOST_LINES && rest.length; i++)
        report(SEVERITY_NOTE, NULL, (Position){0}, slice_take_line(&rest));
    fatal(STATUS_USAGE, "the C compiler '%s' failed; " CURE, *build->compiler.items);
}

void cc_build(Slice source, Buffer *executable) {
    Build build = {0};
    open_build(&build);
    Buffer library = {0};
    if (!runtime_find_file(NATIVE_LIBRARY, &library)) {
        system_close_workspace();
        fatal(STATUS_USAGE, "cannot find " NATIVE_LIBRARY " beside esoc or where it is installed; " CURE);
    }
    char *text = path_in(&build, "program.c"), *object = path_in(&build, "program.o"),
         *result = path_in(&build, "program");
    if (!system_save(text, source.bytes, source.length, false)) fail("cannot write the C", strerror(errno));

    Words files = {0};
    char *const named[] = {"-o", result, object, library.items};
    for (size_t i = 0; i < COUNT_OF(named); i++) VECTOR_PUSH(files, named[i]);
    add_words(&files, NATIVE_LIBS);
    VECTOR_PUSH(files, NULL);
    /* Vectors only get in the way of a stack in variables. Not every system, and no sanitizer, can link
     * statically. */
    bool is_built = run(&build, "-fno-tree-vectorize -ffp-contract=off -c " NATIVE_FLAGS,
                        (char *[]){text, "-o", object, NULL}) &&
                    ((!has_flag(&build, "-fsanitize") && run(&build, "-static", files.items)) ||
                     run(&build, "", files.items));
    if (!is_built || !file_load(result, executable) || !executable->count) fail_with_log(&build);
    system_close_workspace();
}
