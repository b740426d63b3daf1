/* The values that a file stores, as a host reads, changes and replaces them. */
#include <criterion/criterion.h>

#include "tests/support/host.h"

static const esovm_stored values[] = {{ESOVM_STORED_TEXT, "=", 1},
                                      {ESOVM_STORED_NUMBER, "42", 2},
                                      {ESOVM_STORED_INPUT, "a\0b", 3},
                                      {ESOVM_STORED_ABOUT, "Echoes.", 7}};

static esovm_status store(const char *language, const char *source, const esovm_stored *list, size_t count,
                          esovm_result **stored) {
    esovm_result *plain;
    size_t length;
    cr_assert_eq(esovm_compile(language, source, strlen(source), NULL, 0, &plain), ESOVM_OK);
    const char *bytes = esovm_result_bytes(plain, &length);
    esovm_status status = esovm_store(bytes, length, list, count, 0, stored);
    esovm_result_free(plain);
    return status;
}

static void expect_output(esovm_machine *machine, esovm_status status, const char *expected, size_t size) {
    size_t length;
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), status);
    const char *output = esovm_take_output(machine, &length);
    cr_expect(slices_equal((Slice){output, length}, (Slice){expected, size}), "got %s", output);
    esovm_machine_free(machine);
}

Test(library_stored, a_machine_has_them_unless_the_host_gives_its_own) {
    esovm_result *result;
    Slice file;
    cr_assert_eq(store("fish", "no>i:0(?;o20.", values, COUNT_OF(values), &result), ESOVM_OK);
    file.bytes = esovm_result_bytes(result, &file.length);
    esovm_program *program = load_bytes(file);
    esovm_result_free(result);
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        const esovm_stored *read = esovm_program_stored(program, i);
        cr_expect(read->kind == values[i].kind && read->length == values[i].length &&
                  memcmp(read->bytes, values[i].bytes, read->length + 1) == 0);
    }
    cr_expect_null(esovm_program_stored(program, COUNT_OF(values)));

    esovm_machine *machines[3];
    for (size_t i = 0; i < COUNT_OF(machines); i++)
        cr_assert_eq(esovm_start(program, 0, 0, &machines[i]), ESOVM_OK);
    esovm_program_free(program);
    cr_expect_str_eq(listing_of(machines[0], ESOVM_STACKS), "0=42 0=61 ");
    esovm_end_input(machines[0]);
    expect_output(machines[0], ESOVM_OK, "42=a\0b", 6);
    esovm_push_text(machines[1], "!", 1);
    esovm_push_number(machines[1], "7");
    expect_output(machines[1], ESOVM_OK, "7!a\0b", 5);
    esovm_give_input(machines[2], NULL, 0);
    expect_output(machines[2], ESOVM_NEEDS_INPUT, "42=", 3);
}

Test(library_stored, a_value_that_no_run_could_take_is_refused) {
    static const esovm_stored bad[][2] = {{{ESOVM_STORED_NUMBER, "2.5", 3}, {ESOVM_STORED_TEXT, "", 0}},
                                          {{ESOVM_STORED_INPUT, "", 0}, {ESOVM_STORED_INPUT, "", 0}},
                                          {{(esovm_stored_kind)9, "", 0}, {ESOVM_STORED_TEXT, "", 0}}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        esovm_result *result;
        cr_expect_eq(store("whitespace-asm", "printi", bad[i], 2, &result), ESOVM_INVALID);
        cr_expect_not_null(esovm_result_diagnostic(result, 0));
        esovm_result_free(result);
    }
}
