/* What a comparison has found, and the two ways of giving it: table.c for people and json.c for --report. */
#pragma once

#include "common/command/summary.h"
#include "vm/compare/cases.h"
#include "vm/compare/difference.h"

/* Of a run that ended well. With no expected file, it is MEASURED unless it DIFFERS from another program's.
 */
typedef enum { VERDICT_PASSED, VERDICT_MEASURED, VERDICT_WRONG, VERDICT_DIFFERS } Verdict;

typedef struct {
    const char *name;
    uint32_t source_size; /* 0 if the file does not say. */
    Figures total;        /* With the highest peak of memory. */
    size_t runs, passes;
    bool was_cut_short; /* On some case, so that its totals cannot be compared. */
} Entrant;

/* One program on one case. */
typedef struct {
    const TestCase *test;
    const Entrant *entrant, *rival; /* The second is the one that it differs from. */
    Summary summary;                /* With the median time. */
    uint64_t fastest, slowest;
    Verdict verdict;
    Difference difference;
} Result;

typedef struct {
    TestCases cases;
    VECTOR(Entrant) entrants;
    bool has_folder, repeats;
} Contest;

static inline bool result_passes(const Result *result) {
    return result->summary.status == ENDED_OK && result->verdict <= VERDICT_MEASURED;
}

static inline const char *verdict_name(const Result *result) {
    static const char *const names[] = {"passed", "measured", "wrong", "differs"};
    return result->summary.status == ENDED_OK ? names[result->verdict]
                                              : run_status_names[result->summary.status];
}

/* Whether the program's totals say anything beside the first one's. */
static inline bool has_ratios(const Contest *contest, const Entrant *entrant) {
    const Entrant *first = contest->entrants.items;
    return contest->entrants.count > 1 && !entrant->was_cut_short && !first->was_cut_short &&
           first->total.work && first->total.nanoseconds && entrant->runs == first->runs;
}

typedef struct {
    size_t test, program;
} NameWidths;

/* The first gives the widths that the others take. */
NameWidths table_append_heading(Buffer *out, const Contest *contest);
void table_append_result(Buffer *out, const Contest *contest, NameWidths widths, const Result *result);
void table_append_totals(Buffer *out, const Contest *contest, NameWidths widths);

void json_append_result(Buffer *rows, const Result *result);
void json_append_comparison(Buffer *out, const Contest *contest, const char *status, Slice rows);
