/* An ending goes through stages, any of which may never finish: a reader can be stuck, and so can an engine
 * inside GMP. Each starts a timer, whose signal abandons it for the next. */
#include "vm/command/signals.h"

#include <stdio.h>
#include <sys/time.h>
#include <unistd.h>

#include "common/command/file.h"
#include "common/command/report.h"

enum { RUNNING, STOPPING, WRITING_OUTPUT, WRITING_MESSAGES };

#define GRACE_SECONDS 1.0
#define MESSAGE_SECONDS 0.25

volatile sig_atomic_t signals_interrupted;

static Output *volatile protected_output;
static volatile sig_atomic_t first_signal, stage, asking_first;
static volatile sig_atomic_t flushing;  /* The handlers keep away from the output meanwhile, */
static volatile sig_atomic_t postponed; /* and leave this signal to be raised afterwards. */
static Slice (*volatile last_words)(void *context);
static void *volatile last_words_context;

/* Written beforehand, because a handler cannot format. */
static char time_message[160];

static void on_signal(int number);

static void handle(int number, void (*handler)(int)) {
    sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_NODEFER}, NULL);
}

static void start_timer(double seconds) {
    handle(SIGALRM, on_signal);
    int64_t microseconds = MAX((int64_t)(seconds * 1e6), 1);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {microseconds / 1000000, microseconds % 1000000}},
              NULL);
}

/* A handler cannot do this itself, because returning from it restores the mask. */
static void unblock_timer(void) {
    sigset_t timer, inherited;
    sigprocmask(SIG_BLOCK, NULL, &inherited);
    if (!sigismember(&inherited, SIGALRM)) return;
    /* Our parent meant it to do nothing, and one may be pending. */
    signal(SIGALRM, SIG_IGN);
    sigemptyset(&timer);
    sigaddset(&timer, SIGALRM);
    sigprocmask(SIG_UNBLOCK, &timer, NULL);
}

static _Noreturn void end_process(void) {
    if (first_signal == SIGALRM) _exit(STATUS_LIMIT);
    signal(first_signal, SIG_DFL);
    raise(first_signal);
    _exit(128 + first_signal);
}

static _Noreturn void write_messages(Slice report, double seconds) {
    stage = WRITING_MESSAGES;
    start_timer(seconds);
    file_write_all(STDERR_FILENO, report);
    if (first_signal == SIGALRM) file_write_all(STDERR_FILENO, slice_of(time_message));
    end_process();
}

void signals_finish(Slice report) {
    write_messages(report, GRACE_SECONDS);
}

void signals_write_output(Output *output) {
    flushing = true;
    atomic_signal_fence(memory_order_seq_cst);
    if (!file_write_all(STDOUT_FILENO, (Slice){output->bytes, output->count}))
        file_fail_writing("standard output");
    output->count = 0;
    atomic_signal_fence(memory_order_seq_cst);
    flushing = false;
    if (postponed) raise(postponed);
}

void signals_save_output(void) {
    Output *output = protected_output;
    if (!output || flushing) return;
    flushing = true;
    file_write_all(STDOUT_FILENO, (Slice){output->bytes, output->count});
}

static void on_signal(int number) {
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
            postponed = number;
            return;
        }
        signals_save_output();
    }
    write_messages(last_words ? last_words(last_words_context) : slice_of(""), MESSAGE_SECONDS);
}

void signals_protect_output(Output *output) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGXCPU};
    protected_output = output;
    if (!output) return;
    unblock_timer();
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        /* A job started in the background, or by nohup, means to ignore some of them. */
        struct sigaction inherited;
        if (sigaction(endings[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            handle(endings[i], on_signal);
    }
}

void signals_limit_time(double seconds) {
    snprintf(time_message, sizeof time_message, "%s: error: time limit of %g s reached (--time-limit)\n",
             command_name, seconds);
    unblock_timer();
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
    if (pausing) handle(SIGINT, on_interrupt);
}

bool signals_ending(void) {
    return stage != RUNNING;
}
