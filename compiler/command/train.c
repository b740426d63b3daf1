#include "compiler/command/train.h"

#include <errno.h>
#include <stdlib.h>

#include "common/command/file.h"
#include "common/command/report.h"
#include "common/numbers/table.h"
#include "compiler/command/runtime.h"

enum {
    LONGEST_INPUT = 64 << 20, /* The limit of work ends a run before it has read much more. */
    MOST_LANDINGS = 2000,     /* Each is lowered whenever the executable starts. */
};

typedef struct {
    const Settings *settings;
    FilePath folder;
    Words command;
} Runs;

static _Noreturn void fail(const char *what) {
    const char *reason = strerror(errno);
    system_close_workspace();
    fatal(STATUS_USAGE, "cannot %s for --train: %s", what, reason);
}

static void save(const char *path, Slice bytes) {
    if (!system_save(path, bytes.bytes, bytes.length, false)) fail("write a temporary file");
}

/* An input may be a pipe, and may be needed twice, so each is copied. */
static void open_runs(Runs *runs, Slice bytecode) {
    size_t count = runs->settings->training_inputs.count;
    Buffer *inputs = memory_allocate(count, sizeof *inputs);
    for (size_t i = 0; i < count; i++) {
        const char *name = runs->settings->training_inputs.items[i];
        file_read(file_open(name), name, &inputs[i], LONGEST_INPUT);
    }
    if (!system_open_workspace(&runs->folder)) {
        if (errno == ENOSYS) fatal(STATUS_USAGE, "this esoc cannot run other programs, so it has no --train");
        fatal(STATUS_USAGE, "cannot make a temporary folder: %s", strerror(errno));
    }
    for (size_t i = 0; i < count; i++) {
        save(workspace_path(&runs->folder, "input%zu", i), buffer_slice(&inputs[i]));
        VECTOR_FREE(inputs[i]);
    }
    save(workspace_path(&runs->folder, TRAINING_BYTECODE), bytecode);
    system_set_variable(TRAINING_VARIABLE, runs->folder.text);
}

static void warn_of_failure(const char *input, const char *log) {
    Buffer reason = {0}, message = {0};
    if (!file_load(log, &reason) || !reason.count) return;
    buffer_printf(&message, "training on %s ended in an error, and learnt only what ran before it: %s", input,
                  buffer_string(&reason));
    report(SEVERITY_WARNING, NULL, (Position){0}, buffer_slice(&message));
}

static void run_inputs(Runs *runs, bool is_last, Training *training) {
    const char *record = workspace_path(&runs->folder, TRAINING_RECORD);
    Buffer bytes = {0};
    training_write(training, &bytes);
    save(record, buffer_slice(&bytes));
    for (size_t i = 0; i < runs->settings->training_inputs.count; i++) {
        const char *log = workspace_path(&runs->folder, "log%zu-%d", i, is_last),
                   *name = runs->settings->training_inputs.items[i];
        if (!system_start_tool(runs->command.items, workspace_path(&runs->folder, "input%zu", i), log))
            fail("run esovm");
        if (!system_await_tool()) {
            workspace_close_with_log(log);
            fatal(STATUS_USAGE, "esovm could not train on %s", name);
        }
        if (is_last) warn_of_failure(name, log);
    }
    bytes.count = 0;
    if (!file_load(record, &bytes) || !training_read(buffer_slice(&bytes), training))
        fail("read what esovm wrote");
    VECTOR_FREE(bytes);
}

static uint64_t key_of(Landing landing) {
    return (uint64_t)landing.y << 32 | (uint64_t)landing.x << 16 | landing.direction;
}

static int most_run_first(const void *a, const void *b) {
    const JumpTally *x = a, *y = b;
    if (x->runs != y->runs) return x->runs > y->runs ? -1 : 1;
    return (key_of(x->landing) > key_of(y->landing)) - (key_of(x->landing) < key_of(y->landing));
}

/* Keeps only the landings, since they will change the addresses. */
static void choose_landings(Training *training) {
    Table seen = {0};
    if (training->jumps.count)
        qsort(training->jumps.items, training->jumps.count, sizeof(JumpTally), most_run_first);
    VECTOR_EACH(jump, training->jumps) {
        Entry *entry = table_find_or_add(&seen, (Key){small((int64_t)key_of(jump->landing)), 0, 0});
        if (!entry->value && training->landings.count < MOST_LANDINGS)
            VECTOR_PUSH(training->landings, jump->landing);
        entry->value = small(1);
    }
    table_free(&seen);
    training->jumps.count = training->tallies.count = 0;
    training->unsurveyed_runs = 0;
}

void train_on_inputs(const Settings *settings, Slice bytecode, bool has_codebox, Training *training) {
    /* The user's own seed comes after this, and wins. */
    static char *const usual[] = {"--seed=0", NULL};
    Runs runs = {settings, .command = runtime_command(usual, &settings->run_options)};
    open_runs(&runs, bytecode);
    run_inputs(&runs, !has_codebox, training);
    if (has_codebox) {
        choose_landings(training);
        run_inputs(&runs, true, training);
    }
    system_set_variable(TRAINING_VARIABLE, "");
    system_close_workspace();
}
