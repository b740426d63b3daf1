#include "vm/compare/compare.h"

#include <stdlib.h>

#include "common/command/file.h"
#include "common/command/report.h"
#include "common/command/terminal.h"
#include "vm/command/signals.h"
#include "vm/compare/results.h"
#include "vm/compare/trial.h"

#define SECONDS_FOR_A_CASE 10
#define NO_TIME_LIMIT 1e9

/* An output is held until it has been compared. */
enum { MOST_OUTPUT = 256 << 20 };

/* One program on the present case. */
typedef struct {
    Result result;
    Buffer output;
    VECTOR(uint64_t) times;
} Attempt;

typedef struct {
    Contest contest;
    BytecodeFiles files;
    Settings settings;
    Attempt *attempts;
    Session session;
    Buffer expected, spare_output, table, rows;
    NameWidths widths;
} Comparison;

/* The last line of a terminal, which the table is written over. */
static struct {
    bool is_wanted, is_shown;
    uint64_t done, total, shown_at;
} progress;

static void show_progress(void) {
    enum { INTERVAL = 100000000 };
    if (!progress.is_wanted || system_clock() - progress.shown_at < INTERVAL) return;
    char room[256];
    Buffer line = {room, 0, sizeof room};
    buffer_printf(&line, "\r\033[Krun %llu of %llu", (unsigned long long)progress.done + 1,
                  (unsigned long long)progress.total);
    write_standard_error(buffer_slice(&line));
    progress.is_shown = true;
    progress.shown_at = system_clock();
}

static void show_table(Comparison *comparison) {
    const char *report = comparison->settings.run.report;
    if (progress.is_shown) write_standard_error(slice_of("\r\033[K"));
    progress.is_shown = false;
    if (!report || strcmp(report, "-") != 0) write_standard_output(buffer_slice(&comparison->table));
    comparison->table.count = 0;
}

/* The programs take turns, so that a busy moment does not fall on one alone. One that fails is not run again.
 */
static void run_attempts(Comparison *comparison) {
    for (uint64_t round = 0; round < comparison->settings.run.repeat; round++) {
        for (size_t i = 0; i < comparison->files.count && !signals_interrupted; i++, progress.done++) {
            Attempt *attempt = &comparison->attempts[i];
            if (round && attempt->result.summary.status != ENDED_OK) continue;
            show_progress();
            Summary summary =
                trial_run(&(Trial){&comparison->files.items[i], &comparison->settings, &comparison->session,
                                   comparison->contest.has_folder,
                                   round ? &comparison->spare_output : &attempt->output, show_progress});
            if (round && summary.status == ENDED_INTERRUPTED) return;
            if (summary.status != ENDED_OK) attempt->times.count = 0;
            attempt->result.summary = summary;
            VECTOR_PUSH(attempt->times, summary.figures.nanoseconds);
            system_poll();
        }
    }
}

static int by_time(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

static void take_median(Attempt *attempt) {
    uint64_t *times = attempt->times.items;
    size_t count = attempt->times.count;
    qsort(times, count, sizeof *times, by_time);
    attempt->result.summary.figures.nanoseconds = (times[(count - 1) / 2] + times[count / 2]) / 2;
    attempt->result.fastest = times[0];
    attempt->result.slowest = times[count - 1];
}

static void add_up(Entrant *entrant, const Result *result) {
    const Figures *figures = &result->summary.figures;
    entrant->total.work += figures->work;
    entrant->total.nanoseconds += figures->nanoseconds;
    entrant->total.peak_memory = MAX(entrant->total.peak_memory, figures->peak_memory);
    entrant->total.output_bytes += figures->output_bytes;
    entrant->runs++;
    entrant->passes += result_passes(result);
    entrant->was_cut_short |= result->summary.status != ENDED_OK;
}

/* With no expected file, the first program that ends well sets the answer. */
static void judge_attempts(Comparison *comparison, const TestCase *test) {
    bool exact = comparison->settings.run.given[RUN_EXACT];
    const Attempt *leader = NULL;
    for (size_t i = 0; i < comparison->files.count && comparison->attempts[i].times.count; i++) {
        Attempt *attempt = &comparison->attempts[i];
        Result *result = &attempt->result;
        take_median(attempt);
        if (!leader && !test->expected_path && result->summary.status == ENDED_OK) leader = attempt;
        result->difference = difference_find(buffer_slice(leader ? &leader->output : &comparison->expected),
                                             buffer_slice(&attempt->output), exact);
        result->verdict = result->difference.line ? (leader ? VERDICT_DIFFERS : VERDICT_WRONG)
                                                  : (leader ? VERDICT_MEASURED : VERDICT_PASSED);
        result->rival = leader ? leader->result.entrant : NULL;
        add_up(&comparison->contest.entrants.items[i], result);
        table_append_result(&comparison->table, &comparison->contest, comparison->widths, result);
        if (comparison->settings.run.report) json_append_result(&comparison->rows, result);
    }
}

static void try_case(Comparison *comparison, const TestCase *test) {
    bool exact = comparison->settings.run.given[RUN_EXACT];
    if (test->input_path) cases_read(test->input_path, &comparison->session.input, exact);
    if (test->expected_path) cases_read(test->expected_path, &comparison->expected, exact);
    for (size_t i = 0; i < comparison->files.count; i++) {
        comparison->attempts[i].result = (Result){test, .entrant = &comparison->contest.entrants.items[i]};
        comparison->attempts[i].times.count = 0;
    }
    run_attempts(comparison);
    judge_attempts(comparison, test);
    show_table(comparison);
}

/* Each file is verified here, so that a bad one is refused before any has run. */
static Contest open_contest(const BytecodeFiles *files, const RunOptions *options) {
    Contest contest = {.has_folder = options->cases, .repeats = options->repeat > 1};
    VECTOR_EACH(file, *files) {
        Module module = {0};
        load_module(file, &module);
        VECTOR_PUSH(contest.entrants, (Entrant){file->name, .source_size = module.language.source_size});
        module_free(&module);
    }
    if (options->cases)
        contest.cases = cases_find(options->cases);
    else
        VECTOR_PUSH(contest.cases, (TestCase){.name = ""});
    return contest;
}

Status compare(BytecodeFiles programs, const Settings *settings) {
    Comparison comparison = {open_contest(&programs, &settings->run), programs, *settings,
                             memory_allocate(programs.count, sizeof(Attempt)),
                             .session = {memory_account, .has_ended = settings->run.cases}};
    const Contest *contest = &comparison.contest;
    RunOptions *options = &comparison.settings.run;
    if (!options->given[RUN_TIME_LIMIT])
        options->time_limit = options->cases ? SECONDS_FOR_A_CASE : NO_TIME_LIMIT;
    if (!options->given[RUN_MAX_OUTPUT]) options->max_output = MOST_OUTPUT;
    progress.is_wanted = system_terminal_has_escapes();
    progress.total = contest->cases.count * programs.count * options->repeat;
    progress.shown_at = system_clock();
    signals_catch();
    signals_ask_first(false);

    comparison.widths = table_append_heading(&comparison.table, contest);
    VECTOR_EACH(test, contest->cases) {
        if (!signals_interrupted) try_case(&comparison, test);
    }
    table_append_totals(&comparison.table, contest, comparison.widths);
    show_table(&comparison);

    bool all_pass = true;
    VECTOR_EACH(entrant, contest->entrants) all_pass &= entrant->passes == contest->cases.count;
    Buffer json = {0};
    json_append_comparison(&json, contest,
                           signals_ending() ? "interrupted"
                           : all_pass       ? "ok"
                                            : "failed",
                           buffer_slice(&comparison.rows));
    summary_write_text(buffer_slice(&json));
    if (signals_ending()) signals_finish(slice_of(""));
    return all_pass ? STATUS_SUCCESS : STATUS_PROGRAM;
}
