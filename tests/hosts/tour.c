#include "tests/hosts/tour.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MEMORY_LIMIT = 1 << 20, SLICE = 3000, MOST_SLICES = 100 };

/* Each machine starts with 5 and 'A' on its stack, and has "12\nxy" to read. */
const Trip trips[] = {
    {"fish", "on;", "-g", ESOVM_OK, "A5"},
    {"fish", "~ff*:*:*:*:*:*3,$%n;", "--exact-fractions", ESOVM_OK, "0"},
    {"fish", "~~0v\n   >1+::5p:aa*(?v5gn;\n   ^            <", "--classic", ESOVM_OK, "100"},
    {"fish", "i:0(?;o", NULL, ESOVM_OK, "12\nxy"},
    {"fish", "1[}]';'a0p n", NULL, ESOVM_OK, ""},
    {"fish", "o0,", NULL, ESOVM_PROGRAM_ERROR, "A"},
    {"fish", "1+:*", NULL, ESOVM_NO_MEMORY, ""},
    {"fish", "1+", NULL, ESOVM_STOPPED, ""},
    {"fflt", "FFFLT LTLL FFFLT LLL LTFL TTT", "-O0", ESOVM_OK, "12"},
    {"fflt", "TFFLT FTF FTF LFFF FTF FTF LLF TFTLT", NULL, ESOVM_NO_MEMORY, ""},
    {"whitespace-asm", "macro m: push $string $1: printc $$ m 'a' a: tail \"L\"", "-g", ESOVM_PROGRAM_ERROR,
     "a"},
    {"whitespace-asm", "include \"README.md\"", NULL, ESOVM_PROGRAM_ERROR, NULL},
    {"whitespace-stl", "LSSTL LSLTL", "--emit=whitespace-asm", ESOVM_INVALID, NULL},
    {"fflt", "FFFLT LTFL", "--emit=whitespace", ESOVM_INVALID, NULL},
    {"fython-asm", "push 200\npow\nread 1\nmod\nprint 1", "--format=number", ESOVM_OK, "1\n"},
    {"fython-asm", "push 72\nprint 1", "--emit=fython", ESOVM_INVALID, NULL},
    {"fython-asm", "pusj 1", NULL, ESOVM_PROGRAM_ERROR, NULL},
    {"wordy",
     "LABEL 1 ASSIGN 0 ADD VALUE 0 1 ASSIGN MULTIPLY VALUE 0 99 7 AND LESS? VALUE 0 300 GOTO 1 OUTNUM VALUE "
     "0",
     NULL, ESOVM_OK, "300"},
    {"wordy", "(ASSIGN $a (OUTNUM 'd'))", "--emit=wordy-prose", ESOVM_INVALID, NULL},
    {"moon", "var: &a, flt\nset: &a, 1.5\nmul: &a, 3\nprt: &a", "-g", ESOVM_OK, "4.5\n"},
    {"fish", "1x'a'00.", "--emit=explain", ESOVM_INVALID, NULL},
    {"wordy", "Then the wind fell away.", "--emit=explain", ESOVM_INVALID, NULL},
    {"moon", "prt: 1", "--frobnicate", ESOVM_INVALID, NULL},
    {"asm", "push 100000000000000000000\ndup\nstore\npush -9\ndup\nstore\nwrite_number", "--strip", ESOVM_OK,
     "65"},
};

const size_t trip_count = sizeof trips / sizeof *trips;

void require(bool condition, const char *what, const Trip *trip) {
    if (condition) return;
    fprintf(stderr, "%s: %s\n", what, trip ? trip->source : "");
    exit(1);
}

esovm_status load_trip(const Trip *trip, esovm_program **program) {
    esovm_result *result;
    *program = NULL;
    esovm_status status = esovm_compile(trip->language, trip->source, strlen(trip->source),
                                        (const char *[]){trip->option, NULL}, MEMORY_LIMIT, &result);
    require(!result == (status == ESOVM_NO_MEMORY), "the result does not suit the status", trip);
    if (status == ESOVM_OK) {
        size_t length;
        char problem[100];
        const char *bytes = esovm_result_bytes(result, &length);
        status = esovm_load(bytes, length, MEMORY_LIMIT, program, problem, sizeof problem);
    } else if (result) {
        require(esovm_result_diagnostic(result, 0), "a failure has no diagnostic", trip);
    }
    esovm_result_free(result);
    return status;
}

// NOLINTNEXTLINE(readability-non-const-parameter)
static ptrdiff_t read_end(void *user, char *bytes, size_t capacity) {
    (void)user, (void)bytes, (void)capacity;
    return ESOVM_READ_END;
}

static int look(void *user, const char *place, const char *value) {
    (void)place, (void)value;
    return ++*(int *)user > 20;
}

/* Returns PAUSED if all went well. */
static esovm_status look_inside(esovm_machine *machine) {
    for (esovm_part part = ESOVM_STACKS; part <= ESOVM_CODEBOX; part++)
        if (esovm_inspect(machine, part, look, &(int){0}) != ESOVM_OK) return ESOVM_NO_MEMORY;
    return ESOVM_PAUSED;
}

static esovm_status run_machine(esovm_machine *machine) {
    esovm_status status = esovm_push_number(machine, "5");
    if (status == ESOVM_OK) status = esovm_push_text(machine, "A", 1);
    if (status == ESOVM_OK) status = esovm_give_input(machine, "12\nxy", 5);
    esovm_set_reader(machine, read_end, NULL);
    if (status == ESOVM_OK) status = esovm_step(machine);
    for (int slice = 0; status == ESOVM_PAUSED; slice++) {
        if (slice < 2) status = look_inside(machine);
        if (slice == MOST_SLICES) esovm_stop(machine);
        if (status == ESOVM_PAUSED)
            status = esovm_run(machine, slice < MOST_SLICES / 2 ? SLICE / 10 : SLICE * 10);
    }
    return status == ESOVM_OK && look_inside(machine) != ESOVM_PAUSED ? ESOVM_NO_MEMORY : status;
}

esovm_status run_trip(const Trip *trip, esovm_program *program) {
    esovm_machine *machine;
    esovm_status status = esovm_start(program, 0, MEMORY_LIMIT, &machine);
    if (status != ESOVM_OK) return status;
    status = run_machine(machine);
    const char *output = esovm_take_output(machine, NULL);
    if (trip->output) {
        size_t compared = strlen(output) + (status != ESOVM_NO_MEMORY);
        require(strncmp(output, trip->output, compared) == 0, output, trip);
    }
    esovm_machine_free(machine);
    return status;
}

esovm_status take_trip(const Trip *trip) {
    esovm_program *program;
    esovm_status status = load_trip(trip, &program);
    if (status == ESOVM_OK) status = run_trip(trip, program);
    esovm_program_free(program);
    return status;
}
