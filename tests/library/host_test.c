/* What a host may do to the library, and what it can ask of it. */
#include <criterion/criterion.h>
#include <fenv.h>
#include <pthread.h>

#include "common/base/random.h"
#include "tests/support/host.h"

static void *run_to_end(void *machine) {
    return (void *)(uintptr_t)esovm_run(machine, ESOVM_NO_BUDGET);
}

/* GMP keeps each temporary of under 32 KiB on the stack, so the deepest calls are on a few thousand limbs. A
 * thread has a guard page, so too little stack is a crash. */
Test(host, the_stated_stack_is_enough) {
    Random random = {1};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    cr_assert_eq(pthread_attr_setstacksize(&attributes, ESOVM_STACK_SIZE), 0);
    for (int i = 0; i < 40; i++) {
        /* The first pair is the deepest that a search of 4,000 found. 3^40 and 5^27 are about a limb each. */
        uint64_t above = i ? 2000 + random_up_to(&random, 8000) : 4793,
                 below = i ? 500 + random_up_to(&random, above - 500) : 3938;
        Buffer text = {0};
        buffer_printf(&text, "push 3\npush %d\npower\nset r0\npush 5\npush %d\npower\nset r1\n",
                      (int)((double)above * 40.38), (int)((double)below * 27.56));
        static const char *const operations[] = {"mul", "div_floor", "mod_euclid", "divide_exact\nround",
                                                 "add\nwrite_number"};
        for (size_t j = 0; j < COUNT_OF(operations); j++)
            buffer_printf(&text, "get r0\nget r1\n%s\n", operations[j]);
        esovm_machine *machine = start_source("asm", buffer_string(&text), "-O0");
        pthread_t thread;
        void *status;
        cr_assert_eq(pthread_create(&thread, &attributes, run_to_end, machine), 0);
        pthread_join(thread, &status);
        cr_expect_eq((uintptr_t)status, ESOVM_OK);
        esovm_machine_free(machine);
        VECTOR_FREE(text);
    }
    pthread_attr_destroy(&attributes);
}

static int write_and_round_down(void *written, const char *bytes, size_t length) {
    strncat(written, bytes, length);
    return fegetround() == FE_TONEAREST || fesetround(FE_DOWNWARD);
}

Test(host, its_rounding_mode_is_its_own) {
    char written[100] = "";
    cr_assert_eq(fesetround(FE_UPWARD), 0);
    esovm_machine *fish = start_source("fish", "n13,ni~1a,n;", ""),
                  *moon = start_source("moon", "var: &a, flt\nset: &a, 0.3\nprt: &a", "");
    esovm_push_number(fish, "0.7");
    esovm_end_input(fish);
    cr_expect_eq(esovm_run(moon, ESOVM_NO_BUDGET), ESOVM_OK);
    cr_expect_eq(fegetround(), FE_UPWARD);
    esovm_set_writer(fish, write_and_round_down, written);
    cr_expect_eq(esovm_run(fish, ESOVM_NO_BUDGET), ESOVM_OK);
    cr_expect_eq(fegetround(), FE_DOWNWARD);
    fesetround(FE_TONEAREST);
    cr_expect_str_eq(written, "0.70.33333333333333330.1");
    cr_expect_str_eq(esovm_take_output(moon, NULL), "0.3\n");
    esovm_machine_free(fish);
    esovm_machine_free(moon);
}

Test(host, output_ends_with_a_whole_character_when_memory_runs_out) {
    Buffer text = {0};
    buffer_printf(&text, "again: write_text \"");
    for (int i = 0; i < 100000; i++) buffer_append_character(&text, 0x20AC);
    buffer_printf(&text, "\"\njump again");
    esovm_program *program = load_source("asm", buffer_string(&text), "");
    for (size_t limit = 200000; limit < 4000000; limit *= 2) {
        esovm_machine *machine;
        size_t length;
        cr_assert_eq(esovm_start(program, 0, limit, &machine), ESOVM_OK);
        cr_assert_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_NO_MEMORY);
        esovm_take_output(machine, &length);
        cr_expect(length && length % 3 == 0, "%zu bytes", length);
        esovm_machine_free(machine);
    }
    esovm_program_free(program);
    VECTOR_FREE(text);
}

Test(host, can_see_the_present_and_the_peak_memory) {
    enum { MEGABYTE = 1 << 20 };
    esovm_machine *machine = start_source("asm",
                                          "push 2\npush 80000000\npower\nread_char\nslide 1\npush 2\npush "
                                          "70\npower\nagain: dup\npush 1\nadd\njump again",
                                          "-O0");
    cr_expect(esovm_memory(machine) > 0 && esovm_memory(machine) < MEGABYTE);
    cr_assert_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_NEEDS_INPUT);
    cr_expect_gt(esovm_memory(machine), 10000000);
    esovm_end_input(machine);
    for (int i = 0; esovm_memory(machine) + 5 * (size_t)MEGABYTE > esovm_peak_memory(machine); i++)
        cr_assert(i < 1000 && esovm_run(machine, 10000) == ESOVM_PAUSED, "the large number is never freed");
    cr_expect_gt(esovm_peak_memory(machine), 10000000);
    esovm_machine_free(machine);
}

static esovm_status compile_with(const char *language, const char *option) {
    esovm_result *result;
    const char *least = strcmp(language, "fish") == 0 ? ";" : "";
    esovm_status status =
        esovm_compile(language, least, strlen(least), (const char *[]){option, NULL}, 0, &result);
    esovm_result_free(result);
    return status;
}

Test(host, can_list_the_languages_with_their_extensions_and_options) {
    Buffer list = {0};
    const char *language, *extension;
    for (size_t i = 0; (language = esovm_language(i)); i++) {
        buffer_printf(&list, "\n%s", language);
        for (size_t j = 0; (extension = esovm_language_extension(language, j)); j++)
            buffer_printf(&list, " %s", extension);
        const esovm_option *option;
        for (size_t j = 0; (option = esovm_language_option(language, j)); j++) {
            buffer_printf(&list, " %s", option->name);
            Slice values = slice_of(option->choices ? option->choices : "0");
            while (values.length) {
                Buffer word = {0};
                Slice value = slice_take_word(&values, ' ');
                values = slice_trim_start(values);
                buffer_printf(&word, option->argument ? "%s=%.*s" : "%s", option->name,
                              SLICE_ARGUMENTS(value));
                cr_expect_eq(compile_with(language, buffer_string(&word)), ESOVM_OK, "%s", word.items);
                VECTOR_FREE(word);
            }
        }
    }
    cr_expect(strstr(buffer_string(&list), "\nwhitespace .ws .whitespace --division --eof --slide --bytes\n"),
              "%s", list.items);
    cr_expect(strstr(list.items, "\nwordy-prose --bytes\n") && strstr(list.items, "\nasm .easm"));
    cr_expect(!esovm_language_extension("cobol", 0) && !esovm_language_option(NULL, 0));
    VECTOR_FREE(list);
}
