/* An ending goes through stages, any of which may never finish: a reader can be stuck, and so can an engine
 * inside GMP. Each starts a timer, whose signal abandons it for the next. */
#include "vm/command/signals.h"

#include <stdio.h>

#include "common/command/file.h"
#include "common/command/report.h"
#include "common/command/summary.h"
#include "common/command/terminal.h"

enum { RUNNING, STOPPING, WRITING_OUTPUT, WRITING_MESSAGES };

#define GRACE_SECONDS 1.0
#define MESSAGE_SECONDS 0.25

SignalFlag signals_interrupted;

static Output *volatile protected_output;
static SignalFlag first_signal, stage, asking_first;
static SignalFlag flushing;  /* The handlers keep away from the output meanwhile, */
static SignalFlag postponed; /* and leave the ending to go on afterwards. */
static Slice (*volatile last_words)(void *context);
static void *volatile last_words_context;

/* Written beforehand, because a handler cannot format. */
static char time_message[160];

static void on_signal(int number);

static void start_timer(double seconds) {
    system_start_timer((uint64_t)(seconds * 1e9), on_signal);
}

static _Noreturn void end_process(void) {
    if (first_signal == SIGNAL_TIMER) system_exit(STATUS_LIMIT);
    system_end_by(first_signal);
}

static _Noreturn void write_messages(Slice report, double seconds) {
    stage = WRITING_MESSAGES;
    start_timer(seconds);
    summary_write_status(first_signal == SIGNAL_TIMER ? ENDED_TIME_LIMIT : ENDED_INTERRUPTED);
    write_standard_error(report);
    if (first_signal == SIGNAL_TIMER) write_standard_error(slice_of(time_message));
    end_process();
}

void signals_finish(Slice report) {
    write_messages(report, GRACE_SECONDS);
}

void signals_write_output(Output *output) {
    flushing = true;
    atomic_signal_fence(memory_order_seq_cst);
    write_standard_output((Slice){output->bytes, output->count});
    output_empty(output);
    atomic_signal_fence(memory_order_seq_cst);
    flushing = false;
    if (postponed) on_signal(SIGNAL_TIMER);
}

void signals_save_output(void) {
    Output *output = protected_output;
    if (!output || flushing) return;
    flushing = true;
    system_write(STANDARD_OUTPUT, output->bytes, output->count);
}

static void on_signal(int number) {
    if (number == first_signal && number != SIGNAL_TIMER) return; /* timeout(1) sends its signal twice. */
    if (stage == WRITING_MESSAGES) end_process();
    if (stage == RUNNING) first_signal = number;
    if (stage == RUNNING && asking_first) {
        stage = STOPPING;
        signals_interrupted = true;
        start_timer(GRACE_SECONDS);
        return;
    }
    if (stage == RUNNING || (stage == STOPPING && !flushing)) {
        stage = WRITING_OUTPUT;
        start_timer(GRACE_SECONDS);
        if (flushing) {
            postponed = true;
            return;
        }
        signals_save_output();
    }
    write_messages(last_words ? last_words(last_words_context) : slice_of(""), MESSAGE_SECONDS);
}

void signals_protect_output(Output *output) {
    protected_output = output;
}

void signals_catch(void) {
    system_prepare_timer();
    system_catch_endings(on_signal);
}

void signals_limit_time(double seconds) {
    snprintf(time_message, sizeof time_message, "%s: error: time limit of %g s reached (--time-limit)\n",
             command_name, seconds);
    system_set_last_resort(time_message, STATUS_LIMIT);
    system_prepare_timer();
    start_timer(seconds);
}

void signals_add_last_words(Slice (*words)(void *context), void *context) {
    last_words = NULL;
    last_words_context = context;
    last_words = words;
}

static void on_interrupt(int number) {
    /* A second Ctrl-C, before the first was noticed, ends the run after all. */
    if (signals_interrupted) on_signal(number);
    signals_interrupted = true;
}

void signals_ask_first(bool pausing) {
    asking_first = true;
    if (pausing) system_catch_interrupt(on_interrupt);
}

bool signals_ending(void) {
    return stage != RUNNING;
}

/* No handler can run until the operation is over, so nothing must be left to save. */
static uint64_t flush_before_long_work(Meter *meter, uint64_t price) {
    (void)meter;
    output_flush(protected_output);
    system_poll();
    return price;
}

Stop signals_run(Machine *vm, Engine *engine, void *context) {
    enum { WORK_BETWEEN_POLLS = 1 << 20 };
    if (!system_needs_polling()) return machine_run(vm, engine, context);
    if (!vm->meter.before_long_work) vm->meter.before_long_work = flush_before_long_work;
    for (uint64_t last = vm->deadline;; system_poll()) {
        vm->deadline = MIN(machine_work(vm) + WORK_BETWEEN_POLLS, last);
        Stop stop = machine_run(vm, engine, context);
        if (stop != STOP_PAUSED || machine_work(vm) >= last) return stop;
    }
}
