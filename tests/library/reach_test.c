/* An explanation of ><> follows the pointer by itself, so this holds it to where a machine really goes. */
#include <criterion/criterion.h>

#include "common/base/random.h"
#include "tests/support/generate.h"
#include "tests/support/host.h"

enum { SIDE = 6, STEPS = 1000 };

typedef struct {
    char text[SIDE * (SIDE + 1) + 1];
    bool is_blank[SIDE][SIDE], is_explained[SIDE][SIDE], is_met[SIDE][SIDE];
} Grid;

static Grid random_grid(Random *random, const char *characters) {
    Grid grid = {0};
    char *out = grid.text;
    for (int y = 0; y < SIDE; y++) {
        uint64_t length = y ? random_up_to(random, SIDE) : SIDE;
        for (size_t x = 0; x < SIDE; x++) {
            if (x < length) *out++ = characters[random_up_to(random, strlen(characters) - 1)];
            grid.is_blank[y][x] = x >= length || out[-1] == ' ';
        }
        *out++ = '\n';
    }
    return grid;
}

/* Returns whether the explanation claims to be whole. */
static bool mark_explained(Grid *grid, const char *option) {
    esovm_result *result;
    const char *options[] = {"--emit=explain", *option ? option : NULL, NULL};
    cr_assert_eq(esovm_compile("fish", grid->text, strlen(grid->text), options, 0, &result), ESOVM_OK);
    const esovm_span *span;
    for (size_t at = 0; (span = esovm_result_span(result, at)); at++)
        grid->is_explained[span->line - 1][span->column - 1] = span->role != ESOVM_COMMENT;
    bool is_whole = !strstr(esovm_result_bytes(result, NULL), "more cells may run");
    esovm_result_free(result);
    return is_whole;
}

static void mark_met(Grid *grid, const char *option) {
    esovm_machine *machine = start_source("fish", grid->text, option);
    esovm_set_breakpoints(machine, NULL, 0);
    esovm_status status = ESOVM_PAUSED;
    for (int step = 0; step < STEPS && status == ESOVM_PAUSED; step++) {
        uint32_t line, column;
        esovm_position(machine, &line, &column);
        if (line - 1 < SIDE && column - 1 < SIDE) grid->is_met[line - 1][column - 1] = true;
        status = esovm_step(machine);
    }
    esovm_machine_free(machine);
}

static void compare(const char *characters, bool meets_all) {
    static const char *const options[] = {"", "--classic", "--golf", "--arbitrary-jump"};
    uint64_t compared = 0;
    for (uint64_t seed = 0; seed < program_count(); seed++) {
        Grid grid = random_grid(&(Random){seed}, characters);
        const char *option = options[seed % COUNT_OF(options)];
        if (!mark_explained(&grid, option)) continue;
        mark_met(&grid, option);
        compared++;
        for (int y = 0; y < SIDE; y++)
            for (int x = 0; x < SIDE; x++)
                cr_assert(grid.is_blank[y][x] || grid.is_met[y][x] == grid.is_explained[y][x] ||
                              (!meets_all && !grid.is_met[y][x]),
                          "%d:%d %s\n%s", y + 1, x + 1, option, grid.text);
    }
    cr_expect_gt(3 * compared, program_count());
}

Test(library_reach, without_branches_it_is_the_cells_that_run) {
    compare("><^v/\\|_#!!'\"0011225.   ;z", true);
}

Test(library_reach, with_branches_it_has_every_cell_that_runs) {
    compare("><^v/\\!???xx'00011l:. ", false);
}
