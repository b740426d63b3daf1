/* What --report writes: how a run ended and what it took, as JSON. */
#pragma once

#include "common/base/document.h"
#include "common/command/status.h"

typedef enum {
    ENDED_OK,
    ENDED_ERROR,
    ENDED_TIME_LIMIT,
    ENDED_MEMORY_LIMIT,
    ENDED_WORK_LIMIT,
    ENDED_OUTPUT_LIMIT,
    ENDED_INTERRUPTED
} RunStatus;

/* Such as "time_limit". */
extern const char *const run_status_names[];

static inline Status exit_status_of(RunStatus status) {
    return status == ENDED_OK ? STATUS_SUCCESS : status == ENDED_ERROR ? STATUS_PROGRAM : STATUS_LIMIT;
}

typedef struct {
    uint64_t work, nanoseconds, peak_memory, output_bytes;
} Figures;

typedef struct {
    RunStatus status;
    Figures figures;
    Slice message;      /* These two are for ENDED_ERROR. */
    Whereabouts origin; /* Its file may be empty, and its line 0. */
} Summary;

/* Bytes that are no UTF-8 become U+FFFD. */
void json_append_text(Buffer *out, Slice text);
void json_append_seconds(Buffer *out, uint64_t nanoseconds);

/* These append an object's members, with no braces. */
void figures_append(Buffer *out, const Figures *figures);
void summary_append(Buffer *out, const Summary *summary);

/* From now on, whatever ends the process writes a report, with the figures from `measure`. That may be NULL,
 * and must not allocate. The path may be NULL too, and then the functions below do nothing. */
void summary_expect(const char *path, Figures (*measure)(void));

/* Empties the file, so that an old report is never taken for this run's. Exits if it cannot, or should not.
 */
void summary_open(void);

/* Only the first report is written. A signal handler may call the first of these, once the file is open. */
void summary_write_status(RunStatus status);
void summary_write(RunStatus status, Slice message, Whereabouts origin);
void summary_write_text(Slice json);
