#include "vm/command/train.h"

#include "common/command/file.h"
#include "common/command/process.h"
#include "common/command/report.h"
#include "common/command/terminal.h"
#include "common/command/training.h"
#include "vm/command/signals.h"
#include "vm/native/trainer.h"

/* About two seconds. More would see more of a long run, and slow the build. */
enum { MOST_WORK = 1 << 28 };

const char *train_file(const char *name) {
    if (!*environment(TRAINING_VARIABLE)) return NULL;
    Buffer path = {0};
    buffer_printf(&path, "%s/%s", environment(TRAINING_VARIABLE), name);
    return buffer_string(&path);
}

static void discard(Output *output) {
    output->count = 0;
}

Status train(Machine *vm, const Program *program) {
    static Trainer trainer;
    const char *path = train_file(TRAINING_RECORD);
    Buffer record = {0};
    if (!file_load(path, &record) || !training_read(buffer_slice(&record), &trainer.training))
        fatal(STATUS_USAGE, "this esovm is not of the same release as esoc");
    vm->output.drain = discard;
    vm->on_warning = NULL;
    vm->deadline = MOST_WORK;
    machine_allow_pauses(vm, program);
    Stop stop = machine_run(vm, run_training, &trainer);

    memory_account->limit = NO_MEMORY_LIMIT;
    record.count = 0;
    training_write(&trainer.training, &record);
    if (!system_save(path, record.items, record.count, false)) file_fail_writing(path);
    if (stop == STOP_FAILED) write_standard_error(buffer_slice(&vm->message));
    return STATUS_SUCCESS;
}
