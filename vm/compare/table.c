/* A row is shown as soon as it is known, so the columns of figures have fixed widths. */
#include "common/base/visible.h"
#include "vm/compare/results.h"

static size_t width_of(const char *name) {
    Buffer scratch = {0};
    size_t width = visible_append(&scratch, slice_of(name));
    VECTOR_FREE(scratch);
    return width;
}

static void append_name(Buffer *out, const char *name, size_t width) {
    size_t used = visible_append(out, slice_of(name));
    buffer_repeat(out, ' ', width + 2 - used);
}

static void append_figures(Buffer *out, const Figures *figures) {
    buffer_printf(out, "%13llu  %10.3f ms  %7llu KiB", (unsigned long long)figures->work,
                  (double)figures->nanoseconds / 1e6, (unsigned long long)(figures->peak_memory >> 10));
}

NameWidths table_append_heading(Buffer *out, const Contest *contest) {
    NameWidths widths = {strlen("case"), strlen("program")};
    VECTOR_EACH(test, contest->cases) widths.test = MAX(widths.test, width_of(test->name));
    VECTOR_EACH(entrant, contest->entrants) widths.program = MAX(widths.program, width_of(entrant->name));
    if (contest->has_folder) append_name(out, "case", widths.test);
    append_name(out, "program", widths.program);
    buffer_printf(out, "%-12s%13s  %13s  %11s%s\n", "verdict", "work",
                  contest->repeats ? "median time" : "time", "memory", contest->repeats ? "  spread" : "");
    return widths;
}

static void append_error(Buffer *out, const Summary *summary) {
    buffer_printf(out, "    ");
    if (summary->origin.position.line) {
        visible_append(out, summary->origin.file);
        buffer_printf(out, ":%u:%u: ", summary->origin.position.line, summary->origin.position.column);
    }
    visible_append(out, summary->message);
    VECTOR_PUSH(*out, '\n');
}

static void append_difference(Buffer *out, const Result *result) {
    const Difference *difference = &result->difference;
    buffer_printf(out, "    line %zu: expected ", difference->line);
    difference_append_line(out, difference->expected, difference->got);
    if (result->rival) {
        buffer_printf(out, " as from ");
        visible_append(out, slice_of(result->rival->name));
    }
    buffer_printf(out, ", got ");
    difference_append_line(out, difference->got, difference->expected);
    VECTOR_PUSH(*out, '\n');
}

void table_append_result(Buffer *out, const Contest *contest, NameWidths widths, const Result *result) {
    const Summary *summary = &result->summary;
    if (contest->has_folder) append_name(out, result->test->name, widths.test);
    append_name(out, result->entrant->name, widths.program);
    buffer_printf(out, "%-12s", verdict_name(result));
    append_figures(out, &summary->figures);
    if (contest->repeats && summary->status == ENDED_OK)
        buffer_printf(out, "  %.3f to %.3f ms", (double)result->fastest / 1e6, (double)result->slowest / 1e6);
    VECTOR_PUSH(*out, '\n');
    if (summary->status == ENDED_ERROR) append_error(out, summary);
    if (summary->status == ENDED_OK && result->difference.line) append_difference(out, result);
}

static void append_ratio(Buffer *out, uint64_t figure, uint64_t first) {
    double ratio = (double)figure / (double)first;
    buffer_printf(out, ratio < 0.1 ? "  %10.2g" : "  %10.2f", ratio);
}

void table_append_totals(Buffer *out, const Contest *contest, NameWidths widths) {
    const Figures *first = &contest->entrants.items->total;
    bool has_rivals = contest->entrants.count > 1;
    VECTOR_PUSH(*out, '\n');
    append_name(out, "program", widths.program);
    buffer_printf(out, "%-12s%13s  %13s  %11s  %7s%s\n", "passed", "total work", "total time", "memory",
                  "bytes", has_rivals ? "  work ratio  time ratio" : "");
    VECTOR_EACH(entrant, contest->entrants) {
        append_name(out, entrant->name, widths.program);
        size_t start = out->count;
        buffer_printf(out, "%zu of %zu", entrant->passes, contest->cases.count);
        buffer_repeat(out, ' ', 12 - MIN(out->count - start, 12));
        append_figures(out, &entrant->total);
        buffer_printf(out, entrant->source_size ? "  %7u" : "        -", entrant->source_size);
        if (has_ratios(contest, entrant)) {
            append_ratio(out, entrant->total.work, first->work);
            append_ratio(out, entrant->total.nanoseconds, first->nanoseconds);
        } else if (has_rivals) {
            buffer_printf(out, "  %10s  %10s", "-", "-");
        }
        VECTOR_PUSH(*out, '\n');
    }
}
