#include "common/command/summary.h"

#include "common/command/file.h"
#include "common/command/report.h"

#define REPORT_START "{\"status\": "

const char *const run_status_names[] = {"ok",         "error",        "time_limit", "memory_limit",
                                        "work_limit", "output_limit", "interrupted"};

void json_append_text(Buffer *out, Slice text) {
    VECTOR_PUSH(*out, '"');
    while (text.length) {
        uint32_t character = utf8_take(&text);
        if (character == '"' || character == '\\') VECTOR_PUSH(*out, '\\');
        if (character <= 0xFFFF && (character < ' ' || is_control(character)))
            buffer_printf(out, "\\u%04x", character);
        else
            buffer_append_character(out, character);
    }
    VECTOR_PUSH(*out, '"');
}

/* Formatting a double is not safe in a signal handler. */
void json_append_seconds(Buffer *out, uint64_t nanoseconds) {
    unsigned long long microseconds = nanoseconds / 1000;
    buffer_printf(out, "%llu.%06llu", microseconds / 1000000, microseconds % 1000000);
}

static void append_error(Buffer *out, Slice message, Whereabouts origin) {
    buffer_printf(out, ", \"error\": {\"message\": ");
    json_append_text(out, message);
    buffer_printf(out, origin.file.length ? ", \"file\": " : ", \"file\": null");
    if (origin.file.length) json_append_text(out, origin.file);
    buffer_printf(
        out, origin.position.line ? ", \"line\": %u, \"column\": %u}" : ", \"line\": null, \"column\": null}",
        origin.position.line, origin.position.column);
}

void figures_append(Buffer *out, const Figures *figures) {
    buffer_printf(out, "\"work\": %llu, \"seconds\": ", (unsigned long long)figures->work);
    json_append_seconds(out, figures->nanoseconds);
    buffer_printf(out, ", \"peak_memory\": %llu, \"output_bytes\": %llu",
                  (unsigned long long)figures->peak_memory, (unsigned long long)figures->output_bytes);
}

void summary_append(Buffer *out, const Summary *summary) {
    buffer_printf(out, "\"status\": \"%s\", ", run_status_names[summary->status]);
    figures_append(out, &summary->figures);
    if (summary->status == ENDED_ERROR) append_error(out, summary->message, summary->origin);
}

static const char *volatile report_path; /* NULL once it is written. */
static Figures (*measure_run)(void);
static int descriptor = -1;

static void write_last(Status status, const char *message) {
    if (status == STATUS_LIMIT || !message)
        summary_write_status(message ? ENDED_MEMORY_LIMIT : ENDED_INTERRUPTED);
    else
        summary_write(ENDED_ERROR, slice_of(message), (Whereabouts){0});
}

void summary_expect(const char *path, Figures (*measure)(void)) {
    report_path = path;
    measure_run = measure;
    before_early_exit = write_last;
}

/* A slip such as `--report a.ws b.ws` must not destroy a program. */
static bool may_replace(const char *path) {
    FileStatus status;
    if (system_names_stream(path) || !system_status(path, &status) || status.kind != KIND_REGULAR ||
        !status.size || slice_equals_any_case(slice_of(extension_of(path)), ".json"))
        return true;
    char start[sizeof REPORT_START] = "";
    int old = system_open(path);
    if (old >= 0) system_read(old, start, sizeof start - 1, NULL);
    if (old >= 0) system_close(old);
    return strcmp(start, REPORT_START) == 0;
}

void summary_open(void) {
    const char *path = report_path;
    if (!path || descriptor >= 0) return;
    report_path = NULL;
    if (strcmp(path, "-") != 0 && !may_replace(path))
        fatal(STATUS_USAGE,
              "%s is no report, and would be lost; give --report a new file, or one whose name ends in .json",
              path);
    descriptor = strcmp(path, "-") == 0 ? STANDARD_OUTPUT : system_create(path);
    if (descriptor < 0) file_fail_writing(path);
    report_path = path;
}

void summary_write_text(Slice json) {
    summary_open();
    const char *path = report_path;
    report_path = NULL;
    if (path && !system_write(descriptor, json.bytes, json.length)) file_fail_writing(path);
}

static void write_summary(Buffer *json, Summary summary) {
    if (measure_run) summary.figures = measure_run();
    VECTOR_PUSH(*json, '{');
    summary_append(json, &summary);
    buffer_printf(json, "}\n");
    summary_write_text(buffer_slice(json));
}

void summary_write_status(RunStatus status) {
    char room[512]; /* More than it can need, so nothing is allocated. */
    if (report_path) write_summary(&(Buffer){room, 0, sizeof room}, (Summary){.status = status});
}

void summary_write(RunStatus status, Slice message, Whereabouts origin) {
    Buffer json = {0};
    if (report_path) write_summary(&json, (Summary){status, .message = message, origin});
    VECTOR_FREE(json);
}
