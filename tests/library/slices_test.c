/* Random programs, cut up by budgets, steps and waits for input, against one run. */
#include <criterion/criterion.h>

#include "library/machine.h"
#include "tests/support/generate.h"
#include "tests/support/host.h"
#include "tests/support/in_process.h"

typedef struct {
    Buffer result; /* The output and the end. */
    Buffer stops;  /* Where it paused, and after how much work. */
    size_t pauses, waits, breakpoints;
    uint64_t work;
} Story;

/* The first two get all their input at once. */
typedef enum { WHOLE, BUDGETED, SLICED, SLICED_AND_STEPPED } Manner;

static bool is_bytecode;

static void note_end(Story *story, esovm_machine *machine, esovm_status status) {
    buffer_printf(&story->result, "\nstatus %d\n", status);
    const esovm_diagnostic *said;
    for (size_t i = 0; (said = esovm_machine_diagnostic(machine, i)); i++)
        if (said->severity == ESOVM_ERROR)
            buffer_printf(&story->result, "%u:%u %s\n", said->line, said->column, said->message);
    /* Only hand-written bytecode can fail in a way that translated code does not take back. */
    bool shows_state = status == ESOVM_OK || (status == ESOVM_PROGRAM_ERROR && !is_bytecode);
    static const esovm_part parts[] = {ESOVM_STACKS, ESOVM_HEAP, ESOVM_CODEBOX, ESOVM_CALLS};
    for (size_t i = 0; i < COUNT_OF(parts) && shows_state; i++)
        buffer_printf(&story->result, "%s\n", listing_of(machine, parts[i]));
}

static void translate_at_once(void *machine) {
    machine_stress(((esovm_machine *)machine)->vm, "translator");
}

static Story tell(esovm_program *program, Manner manner, uint64_t seed) {
    Story story = {0};
    Random random = {seed};
    esovm_machine *machine;
    cr_assert_eq(esovm_start(program, 0, 0, &machine), ESOVM_OK);
    /* So that input runs out inside translated code, and while that is being recorded. */
    if (seed % 2) machine_attempt(machine, translate_at_once, machine);
    Slice input = slice_of(test_input);
    esovm_status status = ESOVM_NEEDS_INPUT;
    while (status == ESOVM_PAUSED || status == ESOVM_NEEDS_INPUT) {
        if (status == ESOVM_NEEDS_INPUT) {
            size_t length = manner <= BUDGETED ? input.length : MIN(input.length, 1);
            esovm_give_input(machine, input.bytes, length);
            if (!length) esovm_end_input(machine);
            input = slice_from(input, length);
        }
        uint64_t budget =
            manner == WHOLE ? ESOVM_NO_BUDGET : random_up_to(&random, 1U << random_up_to(&random, 12));
        bool steps = manner == SLICED_AND_STEPPED && random_up_to(&random, 1);
        status = steps ? esovm_step(machine) : esovm_run(machine, budget);
        Slice output;
        output.bytes = esovm_take_output(machine, &output.length);
        buffer_append(&story.result, output);
        buffer_printf(&story.stops, "%s %llu\n", position_of(machine),
                      (unsigned long long)esovm_work(machine));
        story.pauses += status == ESOVM_PAUSED;
        story.waits += status == ESOVM_NEEDS_INPUT;
    }
    note_end(&story, machine, status);
    story.work = esovm_work(machine);
    esovm_machine_free(machine);
    return story;
}

/* Where it comes to a few breakpoints, which change now and then, by steps or by runs. */
static Buffer meet_breakpoints(esovm_program *program, bool steps, uint64_t seed, size_t *count) {
    enum { MOST_STOPS = 120, STOPS_FOR_EACH_SET = 40 };
    Buffer stops = {0};
    Random random = {seed};
    esovm_machine *machine;
    cr_assert_eq(esovm_start(program, 0, 0, &machine), ESOVM_OK);
    if (seed % 2) machine_attempt(machine, translate_at_once, machine);
    esovm_give_input(machine, test_input, strlen(test_input));
    esovm_end_input(machine);
    esovm_set_breakpoints(machine, NULL, 0);
    esovm_status status = esovm_step(machine);
    for (int met = 0; met < MOST_STOPS && status >= ESOVM_PAUSED; met++) {
        esovm_place places[3];
        for (size_t i = 0; i < COUNT_OF(places); i++)
            places[i] =
                (esovm_place){(uint32_t)random_up_to(&random, 12), (uint32_t)random_up_to(&random, 10 * i)};
        if (met % STOPS_FOR_EACH_SET == 0) esovm_set_breakpoints(machine, places, COUNT_OF(places));
        do status = steps ? esovm_step(machine) : esovm_run(machine, 1 + seed % 500);
        while (status == ESOVM_PAUSED);
        buffer_printf(&stops, "%d %s %s\n", status, position_of(machine), esovm_take_output(machine, NULL));
        *count += status == ESOVM_BREAKPOINT;
    }
    esovm_machine_free(machine);
    return stops;
}

static void story_free(Story *story) {
    VECTOR_FREE(story->result);
    VECTOR_FREE(story->stops);
}

static void compare_stories(Slice bytecode, uint64_t seed, const char *text, Story *total) {
    esovm_program *program = load_bytes(bytecode);
    Story stories[] = {tell(program, WHOLE, seed), tell(program, SLICED, seed), tell(program, SLICED, seed),
                       tell(program, SLICED_AND_STEPPED, seed), tell(program, BUDGETED, seed)};
    for (size_t i = 1; i < COUNT_OF(stories); i++)
        cr_assert(slices_equal(buffer_slice(&stories[0].result), buffer_slice(&stories[i].result)),
                  "seed %llu:\n%s\nwhole:\n%.2000s\nrun %zu:\n%.2000s", (unsigned long long)seed, text,
                  buffer_string(&stories[0].result), i, buffer_string(&stories[i].result));
    cr_assert(slices_equal(buffer_slice(&stories[1].stops), buffer_slice(&stories[2].stops)),
              "seed %llu stops in other places the second time:\n%s", (unsigned long long)seed, text);
    cr_assert_eq(stories[4].work, stories[0].work, "seed %llu does %llu work in slices, and %llu whole:\n%s",
                 (unsigned long long)seed, (unsigned long long)stories[4].work,
                 (unsigned long long)stories[0].work, text);
    Buffer stepped = meet_breakpoints(program, true, seed, &total->breakpoints),
           run = meet_breakpoints(program, false, seed, &total->breakpoints);
    cr_assert(slices_equal(buffer_slice(&stepped), buffer_slice(&run)),
              "seed %llu:\n%s\nsteps stop at:\n%.2000s\nruns:\n%.2000s", (unsigned long long)seed, text,
              buffer_string(&stepped), buffer_string(&run));
    VECTOR_FREE(stepped);
    VECTOR_FREE(run);
    total->pauses += stories[1].pauses;
    total->waits += stories[1].waits;
    for (size_t i = 0; i < COUNT_OF(stories); i++) story_free(&stories[i]);
    esovm_program_free(program);
}

static void check_slices(const char *language) {
    Story total = {0};
    is_bytecode = strcmp(language, "asm") == 0;
    for (uint64_t seed = 0; seed < program_count(); seed++) {
        Buffer text = {0}, bytecode = {0};
        Dialect dialect;
        generate_program(language, seed % 3 == 0, seed, &text, &dialect);
        cr_assert(compile_text(language, buffer_slice(&text), dialect, seed % 5, &bytecode));
        Outcome outcome = execute(buffer_slice(&bytecode), ENGINE_PLAIN, seed % 3 ? SHORT_RUN : LONG_RUN);
        if (outcome.decided) compare_stories(buffer_slice(&bytecode), seed, buffer_string(&text), &total);
        outcome_free(&outcome);
        VECTOR_FREE(text);
        VECTOR_FREE(bytecode);
    }
    cr_expect_gt(total.pauses, program_count());
    cr_expect(is_bytecode || total.breakpoints > program_count());
    cr_expect_gt(10 * total.waits, program_count(), "too few %s programs wait", language);
}

/* A test of a cell that is remembered needs no exit, so that decides where these traces end. The machines are
 * all kept, so each has its cells at other addresses. */
Test(slices_agree, wherever_the_machine_is_in_memory) {
    enum { CELLS = 56, MACHINES = 16, PAUSES = 50 };
    Buffer text = {0};
    buffer_printf(&text, "top:\n");
    for (int i = 0; i < 20 * CELLS; i++)
        buffer_printf(&text, "get r%d\njump_if_not_zero end\npush %d\nload\njump_if_not_zero end\n",
                      i % CELLS, i % CELLS);
    buffer_printf(&text, "jump top\nend:\n");
    esovm_program *program = load_source("asm", buffer_string(&text), "-O0");
    esovm_machine *machines[MACHINES];
    for (size_t i = 0; i < MACHINES; i++) cr_assert_eq(esovm_start(program, 0, 0, &machines[i]), ESOVM_OK);
    for (int pause = 0; pause < PAUSES; pause++)
        for (size_t i = 0; i < MACHINES; i++) {
            cr_assert_eq(esovm_run(machines[i], 10007), ESOVM_PAUSED);
            cr_assert_eq(esovm_work(machines[i]), esovm_work(machines[0]), "machine %zu, pause %d", i, pause);
        }
    for (size_t i = 0; i < MACHINES; i++) esovm_machine_free(machines[i]);
    esovm_program_free(program);
    VECTOR_FREE(text);
}

Test(slices_agree, on_the_work_wherever_the_input_is_cut) {
    static const char *const programs[][2] = {
        {"fish", "i:0(?;o"},
        {"wordy", "LABEL 1 ASSIGN 0 INNUM ASSIGN ADD VALUE 0 1 5 OUTNUM VALUE 0 AND VALUE 0 GOTO 1"}};
    Buffer input = {0};
    for (int i = 1; i < 300; i++) buffer_printf(&input, "%d \xC3\xA9\n", i * i * i);
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        uint64_t expected = 0;
        for (size_t piece = input.count; piece; piece /= 3) {
            esovm_machine *machine = start_source(programs[i][0], programs[i][1], "");
            esovm_status status;
            for (size_t given = 0; (status = esovm_run(machine, piece)) >= ESOVM_PAUSED;) {
                if (status == ESOVM_PAUSED) continue;
                size_t length = MIN(piece, input.count - given);
                esovm_give_input(machine, input.items + given, length);
                if (!length) esovm_end_input(machine);
                given += length;
            }
            cr_assert_eq(status, ESOVM_OK);
            if (!expected) expected = esovm_work(machine);
            cr_expect_eq(esovm_work(machine), expected, "%s in pieces of %zu", programs[i][0], piece);
            esovm_machine_free(machine);
        }
    }
    VECTOR_FREE(input);
}

Test(slices_agree, fflt) {
    check_slices("fflt");
}

Test(slices_agree, fish) {
    check_slices("fish");
}

Test(slices_agree, fython) {
    check_slices("fython-asm");
}

Test(slices_agree, wordy) {
    check_slices("wordy-pseudo");
}

Test(slices_agree, moon) {
    check_slices("moon");
}

Test(slices_agree, bytecode) {
    check_slices("asm");
}
