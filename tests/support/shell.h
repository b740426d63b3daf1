/* Runs the built executables as a user would: from a shell, in an empty folder of the test's own, with
 * esoc and esovm on PATH and the project's root in $ROOT. */
#pragma once

#include "common/base/text.h"

typedef struct {
    int status; /* 128 plus the signal, if one ended it. */
    Buffer output, errors;
} Run;

/* A test's .init and .fini. */
void scratch_enter(void);
void scratch_leave(void);

const char *project_root(void);
void write_file(const char *path, Slice contents);
Buffer read_file(const char *path);

Run shell(Slice input, const char *format, ...) PRINTF_LIKE(2);
void run_free(Run *run);

/* Criterion copies parameters between processes, so a path travels in an array. */
typedef struct {
    char path[256];
} TestFile;

/* The files that match a pattern below the root, as the parameters of a test. */
struct criterion_test_params files_matching(const char *pattern);

/* What the commands under test are for: "here", "posix", "qemu", "windows" or "node". The last three are
 * foreign, and REFERENCE then names the folder of this machine's own. */
const char *test_target(void);
bool is_foreign(void);
