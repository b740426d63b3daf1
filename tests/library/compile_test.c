/* esovm_compile and esovm_load. */
#include <criterion/criterion.h>

#include "tests/support/host.h"
#include "tests/support/shell.h"

TestSuite(library_compile, .init = scratch_enter, .fini = scratch_leave);

static esovm_result *compiled(const char *language, const char *source, const char *option,
                              esovm_status expected) {
    esovm_result *result;
    cr_assert_eq(esovm_compile(language, source, strlen(source), (const char *[]){option, NULL}, 0, &result),
                 expected, "%s", source);
    return result;
}

Test(library_compile, gives_the_bytes_that_esoc_does) {
    static const char *const jobs[][3] = {
        {"fish", "12,n;", "--exact-fractions"},
        {"fish", "12+n;", "-O0"},
        {"fish", "12+n;", "-g"},
        {"><>", "io;", "--classic"},
        {"moon", "prt: 3", "--strip"},
        {"fflt", "FFFT LTLF", "--eof=-1"},
        {"fflt", "FFFLT LTFF", "--bytes"},
        {"fython-asm", "push 7", "--emit=fython"},
        {"wordy", "OUTNUM 30", "--emit=wordy-prose"},
        {"fflt", "FFFLT LTFL", "--emit=asm"},
        {"fython-asm", "read 1", "--format=number"},
        {"fflt", "FFLLT FFFLFT LFLF LTFL", "--division=euclid"},
    };
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        esovm_result *result = compiled(jobs[i][0], jobs[i][1], jobs[i][2], ESOVM_OK);
        Slice bytes;
        bytes.bytes = esovm_result_bytes(result, &bytes.length);
        Run run = shell(slice_of(""), "esoc '--lang=%s' -c '%s' %s -o -", jobs[i][0], jobs[i][1], jobs[i][2]);
        cr_expect(bytes.length && slices_equal(bytes, buffer_slice(&run.output)), "%s %s", jobs[i][1],
                  jobs[i][2]);
        run_free(&run);
        esovm_result_free(result);
    }
}

Test(library_compile, diagnostics_are_data) {
    esovm_result *result =
        compiled("fython-asm", "push 1\n  pish 2\nfrobnicate\n", NULL, ESOVM_PROGRAM_ERROR);
    const esovm_diagnostic *first = esovm_result_diagnostic(result, 0),
                           *second = esovm_result_diagnostic(result, 1);
    cr_expect(first->severity == ESOVM_ERROR && first->line == 2 && first->column == 3 && first->length == 4);
    cr_expect(strstr(first->message, "did you mean push"), "%s", first->message);
    cr_expect(second->line == 3 && second->column == 1 && second->length == 10);
    cr_expect_null(esovm_result_diagnostic(result, 2));
    size_t length = 1;
    cr_expect_str_empty(esovm_result_bytes(result, &length));
    cr_expect_eq(length, 0);
    esovm_result_free(result);

    result = compiled("fflt", "no code", NULL, ESOVM_OK);
    cr_expect(esovm_result_diagnostic(result, 0)->severity == ESOVM_WARNING &&
              !esovm_result_diagnostic(result, 0)->line);
    esovm_result_free(result);
}

Test(library_compile, a_bad_request_is_explained) {
    static const char *const requests[][3] = {
        {"cobol", NULL, "unknown language 'cobol'"},   {NULL, NULL, "unknown language"},
        {"fish", "--fast", "unknown option '--fast'"}, {"fish", "--eof=1", "does not apply to fish"},
        {"fflt", "--division=up", "not 'up'"},         {"fish", "--emit=wordy", "cannot emit"},
        {"fish", "--emit=exe", "cannot emit"},         {"wordy", "--seed=x", "--seed needs"},
    };
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        esovm_result *result = compiled(requests[i][0], ";", requests[i][1], ESOVM_INVALID);
        const char *message = esovm_result_diagnostic(result, 0)->message;
        cr_expect(strstr(message, requests[i][2]), "%s", message);
        esovm_result_free(result);
    }
}

Test(library_compile, takes_any_encoding_and_nothing) {
    static const char utf16[] = "\xFF\xFE"
                                "7\0n\0;\0";
    esovm_result *wide, *narrow = compiled("fish", "7n;", NULL, ESOVM_OK), *empty;
    cr_assert_eq(esovm_compile("fish", utf16, sizeof utf16 - 1, NULL, 0, &wide), ESOVM_OK);
    size_t length;
    const char *bytes = esovm_result_bytes(wide, &length);
    cr_expect_arr_eq(bytes, esovm_result_bytes(narrow, NULL), length);
    cr_expect_eq(esovm_compile("moon", NULL, 0, NULL, 0, &empty), ESOVM_OK);
    esovm_result_free(wide);
    esovm_result_free(narrow);
    esovm_result_free(empty);
}

Test(library_compile, limits_and_damage_are_statuses) {
    esovm_result *result;
    cr_expect_eq(esovm_compile("fish", "1n;", 3, NULL, 100, &result), ESOVM_NO_MEMORY);
    cr_expect_null(result);

    result = compiled("fish", "1n;", NULL, ESOVM_OK);
    size_t length;
    const char *bytes = esovm_result_bytes(result, &length);
    esovm_program *program;
    char problem[8];
    for (size_t cut = 0; cut < length; cut++) {
        cr_expect_eq(esovm_load(bytes, cut, 0, &program, problem, sizeof problem), ESOVM_INVALID);
        cr_expect(!program && strlen(problem) == sizeof problem - 1);
    }
    cr_expect_eq(esovm_load(bytes, length, 10, &program, NULL, 0), ESOVM_NO_MEMORY);
    esovm_result_free(result);
}

Test(library_compile, spans_explain_the_source_even_with_errors) {
    esovm_result *result =
        compiled("wordy", "Then the wind\nfell away. It was so cold.", "--emit=explain", ESOVM_OK);
    const esovm_span *span = esovm_result_span(result, 0);
    cr_expect(span->role == ESOVM_INSTRUCTION && span->line == 1 && span->column == 1 &&
              span->end_line == 2 && span->end_column == 11);
    cr_expect_str_eq(span->meaning, "LITERAL");
    cr_expect(strstr(span->detail, "ratio 0/1"));
    cr_expect_str_eq(esovm_result_span(result, 1)->meaning, "1");
    cr_expect_null(esovm_result_span(result, 2));
    esovm_result_free(result);

    result = compiled("moon", "frob: 1\nflg: \xC3\xA9", "--emit=explain", ESOVM_PROGRAM_ERROR);
    span = esovm_result_span(result, 0);
    cr_expect(span->role == ESOVM_LABEL && span->end_line == 2 && span->end_column == 7 && !*span->detail);
    esovm_result_free(result);

    result = compiled("moon", "prt: 1", "-g", ESOVM_OK);
    cr_expect_null(esovm_result_span(result, 0));
    esovm_result_free(result);
}

Test(library_compile, a_first_line_chooses_the_options_and_the_form_but_no_other_language) {
    static const char *const cases[][4] = {
        {"fython", "#!/bin/esoc --lang=fython-asm --format=number\npush 65\nprint", "-g", "65\n"},
        {"fython-asm", "#!/bin/esoc --format=number\npush 65\nprint", "--format=char", "A"},
        {"fish", "#!/bin/esoc --lang=moon\nprt: 1", NULL, NULL},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        esovm_result *result;
        esovm_status status = esovm_compile(cases[i][0], cases[i][1], strlen(cases[i][1]),
                                            (const char *[]){cases[i][2], NULL}, 0, &result);
        cr_expect_eq(status, cases[i][3] ? ESOVM_OK : ESOVM_INVALID);
        cr_expect_str_eq(esovm_result_language(result), cases[i][3] ? "fython-asm" : "moon");
        esovm_result_free(result);
        if (!cases[i][3]) continue;
        esovm_machine *machine = start_source(cases[i][0], cases[i][1], cases[i][2]);
        cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_OK);
        cr_expect_str_eq(esovm_take_output(machine, NULL), cases[i][3]);
        esovm_machine_free(machine);
    }
}
