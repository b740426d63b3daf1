/* Running a machine: its streams, its limits and its ends. */
#include <criterion/criterion.h>
#include <pthread.h>

#include "tests/support/host.h"

static const char cat[] = "i:0(?;o", endless[] = "1>1+10.";

static const char *output_of(esovm_machine *machine) {
    return esovm_take_output(machine, NULL);
}

Test(library_run, machines_of_one_program_are_apart) {
    esovm_program *program = load_source("fish", "01g+:01pn;", "");
    esovm_machine *machines[2];
    for (int i = 0; i < 2; i++) cr_assert_eq(esovm_start(program, 0, 0, &machines[i]), ESOVM_OK);
    esovm_program_free(program);
    cr_expect_eq(esovm_push_number(machines[0], "123456789012345678901234567890"), ESOVM_OK);
    cr_expect_eq(esovm_push_text(machines[1], "\xC3\xA9", 2), ESOVM_OK);
    cr_expect_eq(esovm_push_number(machines[1], "seven"), ESOVM_INVALID);
    for (int i = 0; i < 2; i++) cr_expect_eq(esovm_run(machines[i], ESOVM_NO_BUDGET), ESOVM_OK);
    cr_expect_str_eq(output_of(machines[0]), "123456789012345678901234567890");
    cr_expect_str_eq(output_of(machines[1]), "233");
    cr_expect_str_empty(output_of(machines[1]));
    cr_expect_eq(esovm_push_number(machines[0], "1"), ESOVM_INVALID);
    for (int i = 0; i < 2; i++) esovm_machine_free(machines[i]);
}

Test(library_run, the_seed_decides_the_random_choices) {
    esovm_program *program = load_source("wordy", "OUTNUM RAND 1000000000", "");
    long drawn[3];
    for (int i = 0; i < 3; i++) {
        esovm_machine *machine;
        cr_assert_eq(esovm_start(program, (uint64_t)i / 2, 0, &machine), ESOVM_OK);
        cr_assert_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_OK);
        drawn[i] = strtol(output_of(machine), NULL, 10);
        esovm_machine_free(machine);
    }
    cr_expect(drawn[0] == drawn[1] && drawn[1] != drawn[2]);
    esovm_program_free(program);
}

Test(library_run, waits_for_input) {
    esovm_machine *machine = start_source("fish", cat, "");
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_NEEDS_INPUT);
    cr_expect_str_eq(position_of(machine), "1:1");
    esovm_give_input(machine, "a\xC3", 2);
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_NEEDS_INPUT);
    cr_expect_str_eq(output_of(machine), "a");
    esovm_give_input(machine, "\xA9", 1);
    esovm_end_input(machine);
    cr_expect_eq(esovm_give_input(machine, "x", 1), ESOVM_INVALID);
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_OK);
    cr_expect_str_eq(output_of(machine), "\xC3\xA9");
    cr_expect_eq(esovm_run(machine, 1), ESOVM_OK);
    esovm_machine_free(machine);
}

typedef struct {
    const char *script; /* What the reader gives, a byte at a time: ? is later, and ! is failure. */
    char written[16];
    esovm_machine *machine;
} Dialogue;

static ptrdiff_t read_script(void *user, char *bytes, size_t capacity) {
    Dialogue *dialogue = user;
    if (!capacity || !*dialogue->script) return ESOVM_READ_END;
    *bytes = *dialogue->script++;
    return *bytes == '?' ? ESOVM_READ_LATER : *bytes == '!' ? ESOVM_READ_FAILED : 1;
}

static int write_a_little(void *user, const char *bytes, size_t length) {
    Dialogue *dialogue = user;
    size_t used = strlen(dialogue->written);
    if (used + length >= sizeof dialogue->written || esovm_run(dialogue->machine, 1) != ESOVM_INVALID)
        return 1;
    memcpy(dialogue->written + used, bytes, length);
    return 0;
}

static esovm_machine *converse(const char *source, Dialogue *dialogue) {
    dialogue->machine = start_source("fish", source, "");
    esovm_set_reader(dialogue->machine, read_script, dialogue);
    esovm_set_writer(dialogue->machine, write_a_little, dialogue);
    return dialogue->machine;
}

Test(library_run, callbacks) {
    Dialogue dialogue = {.script = "ab?c"};
    esovm_machine *machine = converse(cat, &dialogue);
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_NEEDS_INPUT);
    cr_expect_str_eq(dialogue.written, "ab");
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_OK);
    cr_expect_str_eq(dialogue.written, "abc");
    cr_expect_str_empty(output_of(machine));
    esovm_machine_free(machine);
}

Test(library_run, a_callback_that_fails_ends_the_run) {
    static const char *const sources[] = {cat, "1n"};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        Dialogue dialogue = {.script = "a!"};
        esovm_machine *machine = converse(sources[i], &dialogue);
        cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_IO_ERROR);
        cr_expect_eq(esovm_step(machine), ESOVM_IO_ERROR);
        esovm_machine_free(machine);
    }
}

Test(library_run, an_error_has_its_place_and_comes_after_the_warnings) {
    esovm_machine *machine = start_source("fish", "iov\n  ~", "");
    esovm_end_input(machine);
    cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_PROGRAM_ERROR);
    cr_expect_eq(esovm_machine_diagnostic(machine, 0)->severity, ESOVM_WARNING);
    const esovm_diagnostic *error = esovm_machine_diagnostic(machine, 1);
    cr_expect(error->severity == ESOVM_ERROR && error->line == 2 && error->column == 3);
    cr_expect(strstr(error->message, "too few values"));
    cr_expect_null(esovm_machine_diagnostic(machine, 2));
    cr_expect_str_eq(output_of(machine), "\xEF\xBF\xBF");
    esovm_machine_free(machine);
}

Test(library_run, the_memory_limit_covers_stack_numbers_codebox_and_output) {
    static const char *const hogs[] = {"7n1>:30.", "7n2>:*30.", "7n1>1+:::p30.", "7n >1n30."};
    for (size_t i = 0; i < COUNT_OF(hogs); i++) {
        esovm_program *program = load_source("fish", hogs[i], "");
        esovm_machine *machine;
        cr_expect_eq(esovm_start(program, 0, 1000, &machine), ESOVM_NO_MEMORY);
        cr_assert_eq(esovm_start(program, 0, 1 << 20, &machine), ESOVM_OK);
        cr_expect_eq(esovm_run(machine, ESOVM_NO_BUDGET), ESOVM_NO_MEMORY, "%s", hogs[i]);
        cr_expect_str_eq(esovm_machine_diagnostic(machine, 0)->message, "memory limit reached");
        cr_expect_eq(*output_of(machine), '7');
        esovm_machine_free(machine);
        esovm_program_free(program);
    }
}

/* Whatever an instruction does, the budget must bound the time. */
Test(library_run, a_budget_ends_every_kind_of_endless_loop) {
    enum { BUDGET = 200000 };
    static const char *const loops[][2] = {
        {"fish", endless},
        {"fish", " \n;"},
        {"fish", "x"},
        {"fish", "1r"},
        {"fish", "'1'a0p    1~"},
        {"fish", "2>:*10."},
        {"wordy", "LABEL 1 GOTO 1"},
        {"fflt", "TFFLT TFLLT"},
        {"fflt", "TFFLT TFTLT"},
        {"fython-asm", "push 1\njmpnz -1"},
    };
    for (size_t i = 0; i < COUNT_OF(loops); i++) {
        esovm_machine *machine = start_source(loops[i][0], loops[i][1], "");
        cr_expect_eq(esovm_run(machine, 0), ESOVM_PAUSED);
        cr_expect_eq(esovm_work(machine), 0);
        cr_expect_eq(esovm_run(machine, BUDGET), ESOVM_PAUSED, "%s", loops[i][1]);
        cr_expect(esovm_work(machine) >= BUDGET && esovm_work(machine) < 4 * (uint64_t)BUDGET, "%s: %llu",
                  loops[i][1], (unsigned long long)esovm_work(machine));
        esovm_machine_free(machine);
    }
}

typedef struct {
    esovm_machine *machine;
    pthread_barrier_t started;
} Race;

static int meet(void *race, const char *bytes, size_t length) {
    (void)bytes, (void)length;
    pthread_barrier_wait(&((Race *)race)->started);
    return 0;
}

static void *stop_when_started(void *race) {
    meet(race, NULL, 0);
    esovm_stop(((Race *)race)->machine);
    return NULL;
}

/* The output is flushed before the read, so the stop comes during the run. */
Test(library_run, another_thread_can_stop_a_run) {
    Race race = {.machine = start_source("fish", "1niv\n   >1+31.", "")};
    esovm_end_input(race.machine);
    esovm_set_writer(race.machine, meet, &race);
    pthread_barrier_init(&race.started, NULL, 2);
    pthread_t thread;
    cr_assert_eq(pthread_create(&thread, NULL, stop_when_started, &race), 0);
    cr_expect_eq(esovm_run(race.machine, ESOVM_NO_BUDGET), ESOVM_STOPPED);
    pthread_join(thread, NULL);
    cr_expect_eq(esovm_run(race.machine, 1000), ESOVM_PAUSED);
    esovm_stop(race.machine);
    cr_expect_eq(esovm_step(race.machine), ESOVM_STOPPED);
    cr_expect_eq(esovm_step(race.machine), ESOVM_PAUSED);
    esovm_machine_free(race.machine);
}
