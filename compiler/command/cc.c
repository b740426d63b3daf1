#include "compiler/command/cc.h"

#include <errno.h>
#include <string.h>

#include "common/command/file.h"
#include "common/command/process.h"
#include "common/command/report.h"
#include "common/command/terminal.h"
#include "compiler/command/executable.h"
#include "compiler/command/runtime.h"

#define NATIVE_LIBRARY "libesovm-native.a"
#define CURE "--emit=exe makes an executable with no C compiler"

typedef struct {
    Words compiler;
    FilePath folder;
    const char *level; /* Of optimisation, unless CC has its own. */
    const char *log;   /* Of the present step. */
} Build;

static PRINTF_LIKE(2) char *workspace_path(const FilePath *folder, const char *format, ...) {
    Buffer path = {0};
    buffer_printf(&path, "%s/", folder->text);
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&path, format, arguments);
    va_end(arguments);
    return path.items;
}

/* Shows the start of the log as notes. */
static void workspace_close_with_log(const char *log) {
    enum { MOST_LINES = 20 };
    Buffer text = {0};
    file_load(log, &text);
    system_close_workspace();
    Slice rest = buffer_slice(&text);
    for (int i = 0; i < MOST_LINES && rest.length; i++)
        report(SEVERITY_NOTE, NULL, (Position){0}, slice_take_line(&rest));
}

static _Noreturn void fail(const char *what, const char *reason) {
    system_close_workspace();
    fatal(STATUS_USAGE, "%s: %s; " CURE, what, reason);
}

static void add_words(Words *words, const char *text) {
    Slice rest = slice_of(text);
    for (Buffer word = {0}; slice_take_quoted_word(&rest, &word); word = (Buffer){0}) {
        buffer_string(&word);
        VECTOR_PUSH(*words, word.items);
    }
    if (rest.length) fatal(STATUS_USAGE, "CC has a quote that is never closed");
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

/* Starts the compiler with its flags, and then the files, which end in NULL. */
static void start(const Build *build, const char *flags, char *const *files) {
    Words arguments = {0};
    /* Ours come last, since nothing tells where a wrapper such as `nice -n 5 gcc` ends. */
    VECTOR_EACH(word, build->compiler) VECTOR_PUSH(arguments, *word);
    if (!has_flag(build, "-O")) add_words(&arguments, build->level);
    add_words(&arguments, flags);
    for (; *files; files++) VECTOR_PUSH(arguments, *files);
    VECTOR_PUSH(arguments, NULL);
    if (system_start_tool(arguments.items, build->log)) return;
    const char *reason = strerror(errno);
    Buffer what = {0};
    buffer_printf(&what, "cannot run the C compiler '%s' (CC names another)", *arguments.items);
    fail(what.items, reason);
}

/* Rewrites one line of the terminal. With no parts, clears it. */
static void show_progress(size_t done, size_t parts) {
    Buffer line = {0};
    buffer_printf(&line, "\r\033[K");
    if (parts) buffer_printf(&line, "%s: compiling the C: %zu of %zu parts", command_name, done, parts);
    write_standard_error(buffer_slice(&line));
    VECTOR_FREE(line);
}

/* Each part has a file of its own, so that the compiler does not read all the others. */
static char *save_part(const Build *build, const NativeSource *source, size_t part) {
    Slice all = buffer_slice(&source->text);
    Buffer text = {0};
    buffer_append(&text, slice_range(all, 0, source->starts.items[0]));
    buffer_append(&text, slice_range(all, source->starts.items[part], source->starts.items[part + 1]));
    char *path = workspace_path(&build->folder, "part%zu.c", part);
    if (!system_save(path, text.items, text.count, false)) fail("cannot write the C", strerror(errno));
    VECTOR_FREE(text);
    return path;
}

/* Adds the object files to the list. Vectors only get in the way of a stack in variables. */
static bool compile_parts(Build *build, const NativeSource *source, Words *objects) {
    static const uint64_t silence = 2000000000; /* In nanoseconds. */
    uint64_t since = system_clock();
    size_t parts = source->starts.count - 1, most_at_once = system_most_tools();
    bool is_shown = false, succeeded = true;
    build->log = workspace_path(&build->folder, "compiling.log");
    for (size_t started = 0, done = 0; succeeded && done < parts; done++) {
        for (; started < MIN(parts, done + most_at_once); started++) {
            Buffer flags = {0};
            buffer_printf(&flags, "-fno-tree-vectorize -ffp-contract=off -c %s", NATIVE_FLAGS);
            if (parts > 1) buffer_printf(&flags, " -DPART=%zu", started);
            char *object = VECTOR_PUSH(*objects, workspace_path(&build->folder, "part%zu.o", started));
            start(build, flags.items, (char *[]){save_part(build, source, started), "-o", object, NULL});
        }
        is_shown |= system_clock() - since > silence && system_terminal_has_escapes();
        if (is_shown) show_progress(done, parts);
        succeeded = system_await_tool();
    }
    if (is_shown) show_progress(0, 0);
    return succeeded;
}

static bool link_with(Build *build, const char *flags, char *const *files) {
    build->log = workspace_path(&build->folder, "linking%s.log", flags);
    start(build, flags, files);
    return system_await_tool();
}

void cc_build(const NativeSource *source, Buffer *executable) {
    /* On so much code, -O1 takes half the time. What it loses is small beside the misses of the cache. */
    enum { MOST_PARTS_AT_O2 = 16 };
    Build build = {.level = source->starts.count > MOST_PARTS_AT_O2 ? "-O1 -foptimize-sibling-calls" : "-O2"};
    open_build(&build);
    Buffer library = {0};
    if (!runtime_find_file(NATIVE_LIBRARY, &library)) {
        system_close_workspace();
        fatal(STATUS_USAGE, "cannot find " NATIVE_LIBRARY " beside esoc or where it is installed; " CURE);
    }
    char *result = workspace_path(&build.folder, "program");

    Words files = {0};
    VECTOR_PUSH(files, "-o");
    VECTOR_PUSH(files, result);
    bool is_built = compile_parts(&build, source, &files);
    VECTOR_PUSH(files, library.items);
    add_words(&files, NATIVE_LIBS);
    VECTOR_PUSH(files, NULL);
    /* Not every system, and no sanitizer, can link statically. */
    is_built = is_built && ((!has_flag(&build, "-fsanitize") && link_with(&build, "-static", files.items)) ||
                            link_with(&build, "", files.items));
    if (!is_built || !file_load(result, executable) || !executable->count) {
        workspace_close_with_log(build.log);
        fatal(STATUS_USAGE, "the C compiler '%s' failed; " CURE, *build.compiler.items);
    }
    system_close_workspace();
    if (!has_flag(&build, "-g") && !has_flag(&build, "-fsanitize")) executable_strip(executable);
}
