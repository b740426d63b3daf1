#include "vm/compare/trial.h"

#include "vm/command/signals.h"
#include "vm/command/streams.h"
#include "vm/fast/driver.h"
#include "vm/step.h"

enum { SLICE = 1 << 20, MOST_NANOSECONDS_PER_UNIT = 50 };

typedef struct {
    const Trial *trial;
    Machine *vm;
    uint64_t start, time_limit;
    bool is_late;
    Summary summary;
} Run;

static void keep_output(Output *output) {
    const Trial *trial = output->context;
    MemoryAccount *own = switch_account(trial->session->account);
    buffer_append(trial->output, (Slice){output->bytes, output->count});
    switch_account(own);
    output_empty(output);
}

static uint64_t time_left(const Run *run) {
    uint64_t used = system_clock() - run->start - run->trial->session->waited;
    return run->time_limit - MIN(used, run->time_limit);
}

static void pay_and_step(Machine *vm, void *unused) {
    (void)unused;
    machine_pay_and_step(vm, UINT64_MAX);
}

static void do_long_operation(void *vm) {
    machine_run(vm, pay_and_step, NULL);
}

/* One operation on huge numbers cannot be broken off. So one whose price allows it to overrun by much is
 * tried in a copy of the process first, off the clock. */
static bool has_time_for_long_operation(Run *run) {
    enum { TOLERANCE = 1000000000 };
    uint64_t left = time_left(run), before = system_clock();
    if (run->vm->deferral.owed <= (left + TOLERANCE) / MOST_NANOSECONDS_PER_UNIT) return true;
    bool ends = system_ends_within(left, do_long_operation, run->vm);
    if (ends) run->start += system_clock() - before;
    return ends;
}

static void run_slices(Run *run) {
    Machine *vm = run->vm;
    Engine *engine = run->trial->settings->plain ? run_plain : run_fast;
    for (uint64_t last = vm->deadline; !run->is_late && !signals_interrupted; system_poll()) {
        uint64_t due = machine_work(vm) + vm->deferral.owed;
        run->is_late = due < last && !has_time_for_long_operation(run);
        if (run->is_late) break;
        vm->deadline = MIN(due + SLICE, last);
        Stop stop = machine_run(vm, engine, NULL);
        run->is_late = !time_left(run);
        if (stop != STOP_PAUSED || machine_work(vm) >= last) break;
        run->trial->on_slice();
    }
}

static Slice keep(const Run *run, Slice text) {
    MemoryAccount *own = switch_account(run->trial->session->account);
    Buffer copy = {0};
    buffer_append(&copy, text);
    switch_account(own);
    return buffer_slice(&copy);
}

static void run_in_arena(void *context) {
    Run *run = context;
    const Trial *trial = run->trial;
    Module module = {0};
    load_module(trial->file, &module);
    Program program = program_prepare(&module);
    Machine *vm = run->vm = run_prepare(&program, &trial->settings->run);
    if (trial->ignores_stored) module.stored.count = 0;
    streams_connect_input(vm, trial->session);
    vm->output.drain = keep_output;
    vm->output.context = (void *)trial;
    machine_allow_pauses(vm, &program);
    run_slices(run);

    Summary *summary = &run->summary;
    summary->figures = run_measure(vm, run->start + trial->session->waited);
    memory_account->limit = NO_MEMORY_LIMIT;
    summary->status =
        run->is_late && !signals_interrupted ? ENDED_TIME_LIMIT : run_conclude(vm, &trial->settings->run);
    if (summary->status != ENDED_ERROR) return;
    summary->message = keep(run, buffer_slice(&vm->message));
    summary->origin = run_fault(vm);
    summary->origin.file = keep(run, summary->origin.file);
}

Summary trial_run(const Trial *trial) {
    const RunOptions *options = &trial->settings->run;
    trial->session->replayed = trial->session->waited = trial->output->count = 0;
    Run run = {trial, .start = system_clock(), (uint64_t)(options->time_limit * 1e9),
               .summary.status = ENDED_MEMORY_LIMIT};
    Arena arena;
    arena_open(&arena, options->max_memory);
    memory_try(&arena.memory, run_in_arena, &run);
    arena_close(&arena);
    return run.summary;
}
