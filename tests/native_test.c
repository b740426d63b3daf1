/* Native executables against esovm, on random programs, the examples and the frozen files. NATIVE_COUNT sets
 * how many programs of each language, NATIVE_SEED the first, and CC the compiler. */
#include <criterion/criterion.h>
#include <criterion/parameterized.h>

#include "bench/large/large.h"
#include "tests/support/generate.h"
#include "tests/support/in_process.h"
#include "tests/support/machine_programs.h"
#include "tests/support/shell.h"

TestSuite(native, .init = scratch_enter, .fini = scratch_leave);

static uint64_t setting(const char *name, uint64_t usual) {
    const char *text = getenv(name);
    return text ? strtoull(text, NULL, 10) : usual;
}

static bool are_alike(const Run *a, const Run *b) {
    return a->status == b->status && slices_equal(buffer_slice(&a->output), buffer_slice(&b->output)) &&
           slices_equal(buffer_slice(&a->errors), buffer_slice(&b->errors));
}

/* The executable is called esovm too, so that even its messages are the same. Under stress it never gives the
 * VM a turn. With `is_cut`, a small program is cut into many regions and parts. */
static void compare_with_vm(Slice input, const char *options, const char *what, bool is_cut) {
    static const char *const ways[] = {"", "ESOVM_STRESS=native,collector"};
    Run build = shell(
        slice_of(""),
        "ESOVM_STRESS=%s CC=\"${CC:-cc} -Wall -Wextra -Werror\" esoc program.ebc --emit=native -o esovm",
        is_cut ? "regions" : "");
    cr_assert_eq(build.status, 0, "%s\n%s", what, buffer_string(&build.errors));
    Run expected = shell(input, "esovm --seed=1 program.ebc %s", options);
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        Run actual = shell(input, "%s ./esovm --seed=1 --time-limit=60 %s", ways[i], options);
        cr_assert(are_alike(&expected, &actual),
                  "%s\nesovm, status %d:\n%.1000s\n%s\nnative %s, status %d:\n%.1000s\n%s", what,
                  expected.status, buffer_string(&expected.output), buffer_string(&expected.errors), ways[i],
                  actual.status, buffer_string(&actual.output), buffer_string(&actual.errors));
        run_free(&actual);
    }
    run_free(&build);
    run_free(&expected);
}

static void check_random_programs(const char *language) {
    for (uint64_t seed = setting("NATIVE_SEED", 0), left = setting("NATIVE_COUNT", 8); left; seed++) {
        Buffer text = {0}, bytecode = {0};
        Dialect dialect;
        generate_program(language, seed % 2, seed, &text, &dialect);
        cr_assert(compile_text(language, buffer_slice(&text), dialect, seed % 5, &bytecode));
        Outcome outcome = execute(buffer_slice(&bytecode), ENGINE_PLAIN, LONG_RUN);
        buffer_printf(&text, "\n%s, seed %llu", language, (unsigned long long)seed);
        write_file("program.ebc", buffer_slice(&bytecode));
        if (outcome.decided) compare_with_vm(slice_of(test_input), "", buffer_string(&text), seed / 2 % 2);
        left -= outcome.decided;
        outcome_free(&outcome);
        VECTOR_FREE(text);
        VECTOR_FREE(bytecode);
    }
}

Test(native, random_fflt) {
    check_random_programs("fflt");
}

Test(native, random_fish) {
    check_random_programs("fish");
}

Test(native, random_fython) {
    check_random_programs("fython-asm");
}

Test(native, random_wordy) {
    check_random_programs("wordy-pseudo");
}

Test(native, random_moon) {
    check_random_programs("moon");
}

Test(native, random_bytecode) {
    check_random_programs("asm");
}

Test(native, programs_that_break_an_assumption_late) {
    uint64_t first = setting("NATIVE_SEED", 0);
    for (uint64_t seed = first; seed < first + setting("NATIVE_COUNT", 8); seed++) {
        Buffer text = {0}, bytecode = {0};
        generate_machine_program(seed, &text);
        cr_assert(compile_text("asm", buffer_slice(&text), (Dialect){0}, true, &bytecode));
        write_file("program.ebc", buffer_slice(&bytecode));
        text.count = 0;
        buffer_printf(&text, "the machine of seed %llu", (unsigned long long)seed);
        compare_with_vm(slice_of(test_input), "", buffer_string(&text), seed / 4 % 2 == 0);
        VECTOR_FREE(text);
        VECTOR_FREE(bytecode);
    }
}

static void check_large_programs(const char *language, const LargeProgram *program) {
    enum { SIZE = 40, WORK = 20000 };
    for (; program->name; program++) {
        Buffer text = large_program_text(program, SIZE, WORK), bytecode = {0};
        cr_assert(compile_text(language, buffer_slice(&text), (Dialect){0}, true, &bytecode));
        write_file("program.ebc", buffer_slice(&bytecode));
        compare_with_vm(slice_of(""), "", program->name, true);
        VECTOR_FREE(text);
        VECTOR_FREE(bytecode);
    }
}

Test(native, large_fflt) {
    check_large_programs("fflt", large_fflt_programs);
}

Test(native, large_fish) {
    check_large_programs("fish", large_fish_programs);
}

ParameterizedTestParameters(native, files) {
    return files_matching("{tests/frozen/*/*.ebc,examples/{fflt,fish,fython,wordy,moon}/"
                          "*.{fflt,ws,wsa,stl,fish,py,fy,fyd,fya,wordy,moon}}");
}

/* A source's options are for esoc, and then after -- for the run. */
ParameterizedTest(TestFile *file, native, files) {
    Run run = shell(slice_of(""),
                    "file='%s'; stem=${file%%.*}; options=$(cat \"$stem.options\" 2> /dev/null); cat "
                    "\"$stem.in\" > input 2> /dev/null\n"
                    "if [[ $file == *.ebc ]]; then cp \"$file\" program.ebc; echo -n \"$options\"; exit; fi\n"
                    "options=\" $options -- \" && esoc \"$file\" ${options%%%% -- *} -o program.ebc && "
                    "options=${options#* -- } && echo -n \"${options%%-- }\"",
                    file->path);
    cr_assert_eq(run.status, 0, "%s", buffer_string(&run.errors));
    Buffer input = read_file("input");
    compare_with_vm(buffer_slice(&input), buffer_string(&run.output), file->path, false);
    VECTOR_FREE(input);
    run_free(&run);
}
