/* Whole programs through both executables: the .cases files, the examples and the frozen .ebc files. */
#include <criterion/criterion.h>
#include <criterion/parameterized.h>
#include <unistd.h>

#include "tests/support/cases.h"
#include "tests/support/shell.h"

TestSuite(programs, .init = scratch_enter, .fini = scratch_leave);

static const struct {
    const char *level, *environment;
} ways[] = {{"", ""}, {"-O0", ""}, {"", "ESOVM_STRESS=collector,translator"}};

/* Whether each line of `expected` is somewhere in `actual`. */
static bool mentions(Slice actual, Slice expected) {
    while (expected.length) {
        Slice line = slice_take_line(&expected);
        if (!memmem(actual.bytes, actual.length, line.bytes, line.length)) return false;
    }
    return true;
}

static void check(const Case *test, const char *way, Run run) {
    Slice errors = buffer_slice(&run.errors), output = buffer_slice(&run.output);
    bool quiet = !test->errors.length && !test->warnings.length;
    bool right = run.status == test->status && slices_equal(output, test->output) &&
                 mentions(errors, test->errors) && mentions(errors, test->warnings) &&
                 (!quiet || !errors.length);
    cr_expect(right,
              "'%.*s' %s\nstatus %d, expected "
              "%d\noutput:\n%.*s\nexpected:\n%.*s\nerrors:\n%.*s\nexpected:\n%.*s%.*s",
              SLICE_ARGUMENTS(test->name), way, run.status, test->status, (int)MIN(output.length, 3000),
              output.bytes, SLICE_ARGUMENTS(test->output), SLICE_ARGUMENTS(errors),
              SLICE_ARGUMENTS(test->errors), SLICE_ARGUMENTS(test->warnings));
    run_free(&run);
}

/* Another target must write the same bytes as this machine does, and say the same. */
static void compare_with_reference(const Case *test, const char *path, Slice compiling, Slice running,
                                   const Run *run) {
    Run expected = shell(test->input,
                         "\"$REFERENCE/esoc\" '%s' -o reference.ebc %.*s && cmp program.ebc reference.ebc "
                         ">&2 && \"$REFERENCE/esovm\" program.ebc %.*s",
                         path, SLICE_ARGUMENTS(compiling), SLICE_ARGUMENTS(running));
    cr_expect(slices_equal(buffer_slice(&run->errors), buffer_slice(&expected.errors)),
              "'%.*s'\n%.*s\nbut here:\n%.*s", SLICE_ARGUMENTS(test->name),
              SLICE_ARGUMENTS(buffer_slice(&run->errors)), SLICE_ARGUMENTS(buffer_slice(&expected.errors)));
    run_free(&expected);
}

static void check_program(const Case *test, const char *path) {
    const char *split = memmem(test->options.bytes, test->options.length, " -- ", strlen(" -- "));
    Slice compiling =
        slice_range(test->options, 0, split ? (size_t)(split - test->options.bytes) : test->options.length);
    Slice running = slice_from(test->options, split ? compiling.length + strlen(" -- ") : compiling.length);
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        const char *level = ways[i].level, *environment = ways[i].environment;
        /* A foreign command takes long to start, so there only the frozen files run at -O0. */
        if (is_foreign() && (*level || (*environment && strcmp(test_target(), "node") == 0))) continue;
        Run run =
            shell(test->input, "esoc %s '%s' -o program.ebc %.*s && %s esovm %s program.ebc %.*s", level,
                  path, SLICE_ARGUMENTS(compiling), environment, level, SLICE_ARGUMENTS(running));
        if (is_foreign() && !*environment) compare_with_reference(test, path, compiling, running, &run);
        check(test, *level ? level : environment, run);
    }
}

static void write_source(const Case *test) {
    Buffer text = {0};
    buffer_append(&text, test->source);
    for (size_t i = 0; i < test->letters.length; i++) {
        char letter = test->letters.bytes[i];
        if (letter == 'F' || letter == 'L' || letter == 'T')
            VECTOR_PUSH(text, letter == 'F' ? ' ' : letter == 'L' ? '\t' : '\n');
    }
    write_file("program", buffer_slice(&text));
    VECTOR_FREE(text);
}

ParameterizedTestParameters(programs, cases) {
    return files_matching("tests/programs/*.cases");
}

ParameterizedTest(TestFile *file, programs, cases) {
    Buffer contents = read_file(file->path);
    size_t count = 0;
    Case test;
    for (Slice rest = buffer_slice(&contents); take_case(&rest, &test); count++) {
        if (!case_applies(&test)) continue;
        if (test.shell.length) {
            check(&test, "",
                  shell(test.input, ". \"$ROOT/tests/support/script.bash\"; mkdir %zu; cd %zu\n%.*s", count,
                        count, SLICE_ARGUMENTS(test.shell)));
        } else {
            write_source(&test);
            check_program(&test, "program");
        }
    }
    cr_assert_gt(count, 0, "%s has no case", file->path);
    VECTOR_FREE(contents);
}

/* A file beside `path`, with another extension. It is empty if there is none and it may be missing. */
static Buffer read_sibling(const char *path, const char *extension, bool required) {
    Buffer name = {0}, contents = {0};
    buffer_printf(&name, "%.*s.%s", (int)(strrchr(path, '.') - path), path, extension);
    if (required || access(name.items, F_OK) == 0) contents = read_file(name.items);
    VECTOR_FREE(name);
    return contents;
}

static void check_file(const char *path, bool compiled) {
    Buffer input = read_sibling(path, "in", false), output = read_sibling(path, "out", true);
    Buffer options = read_sibling(path, "options", false), errors = read_sibling(path, "err", false);
    Case test = {slice_of(path),
                 slice_trim(buffer_slice(&options)),
                 .input = buffer_slice(&input),
                 .output = buffer_slice(&output),
                 .errors = buffer_slice(&errors),
                 .warnings = slice_of(""),
                 .status = errors.count > 0};
    if (!compiled) check_program(&test, path);
    for (size_t i = 0; compiled && i < COUNT_OF(ways); i++)
        check(&test, ways[i].level,
              shell(test.input, "%s esovm %s '%s' %.*s", ways[i].environment, ways[i].level, path,
                    SLICE_ARGUMENTS(test.options)));
    VECTOR_FREE(input);
    VECTOR_FREE(output);
    VECTOR_FREE(options);
    VECTOR_FREE(errors);
}

ParameterizedTestParameters(programs, examples) {
    return files_matching(
        "examples/{fflt,fish,fython,wordy,moon}/*.{fflt,ws,wsa,stl,fish,py,fy,fyd,fya,wordy,moon}");
}

ParameterizedTest(TestFile *file, programs, examples) {
    check_file(file->path, false);
}

ParameterizedTestParameters(programs, frozen) {
    return files_matching("tests/frozen/*/*.ebc");
}

ParameterizedTest(TestFile *file, programs, frozen) {
    check_file(file->path, true);
}
