#include "vm/compare/results.h"

static void append_member(Buffer *out, const char *before, Slice text) {
    buffer_printf(out, text.bytes ? "%s" : "%snull", before);
    if (text.bytes) json_append_text(out, text);
}

void json_append_result(Buffer *rows, const Result *result) {
    append_member(rows, rows->count ? ",\n  {\"case\": " : "\n  {\"case\": ",
                  result->test->input_path ? slice_of(result->test->name) : (Slice){0});
    append_member(rows, ", \"program\": ", slice_of(result->entrant->name));
    buffer_printf(rows, ", \"verdict\": \"%s\", ", verdict_name(result));
    summary_append(rows, &result->summary);
    buffer_printf(rows, ", \"fastest\": ");
    json_append_seconds(rows, result->fastest);
    buffer_printf(rows, ", \"slowest\": ");
    json_append_seconds(rows, result->slowest);
    if (result->summary.status == ENDED_OK && result->difference.line) {
        buffer_printf(rows, ", \"difference\": {\"line\": %zu", result->difference.line);
        append_member(rows, ", \"expected\": ", result->difference.expected);
        append_member(rows, ", \"got\": ", result->difference.got);
        VECTOR_PUSH(*rows, '}');
    }
    VECTOR_PUSH(*rows, '}');
}

void json_append_comparison(Buffer *out, const Contest *contest, const char *status, Slice rows) {
    buffer_printf(out, "{\"status\": \"%s\", \"rows\": [", status);
    buffer_append(out, rows);
    buffer_printf(out, "], \"programs\": [");
    VECTOR_EACH(entrant, contest->entrants) {
        append_member(out, entrant == contest->entrants.items ? "\n  {\"program\": " : ",\n  {\"program\": ",
                      slice_of(entrant->name));
        buffer_printf(out, entrant->source_size ? ", \"source_bytes\": %u" : ", \"source_bytes\": null",
                      entrant->source_size);
        buffer_printf(out, ", \"cases\": %zu, \"passed\": %zu, ", contest->cases.count, entrant->passes);
        figures_append(out, &entrant->total);
        VECTOR_PUSH(*out, '}');
    }
    buffer_printf(out, "]}\n");
}
