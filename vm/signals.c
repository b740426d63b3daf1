#include "vm/signals.h"

#include <stdio.h>
#include <sys/time.h>
#include <unistd.h>

#include "common/file.h"
#include "common/report.h"

/* How long the last output may wait for its reader. */
enum { GRACE_SECONDS = 1 };

static Output *volatile protected_output;
static volatile sig_atomic_t first_signal;
static volatile sig_atomic_t *interrupt_flag;

/* Written beforehand, because a handler cannot format. */
static char time_message[160];

static void end_process(void) {
    if (first_signal == SIGALRM) {
        file_write_all(STDERR_FILENO, slice_of(time_message));
        _exit(STATUS_LIMIT);
    }
    signal(first_signal, SIG_DFL);
    raise(first_signal);
    _exit(128 + first_signal);
}

static void handle(int number, void (*handler)(int)) {
    sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_NODEFER}, NULL);
}

static void on_signal(int number) {
    Output *output = protected_output;
    if (!first_signal) {
        first_signal = number;
        handle(SIGALRM, on_signal);
        alarm(GRACE_SECONDS);
        if (output) output->postponed = number;
        if (output && output->flushing) return;
    }
    /* If it is still flushing at a second signal, its reader is stuck. */
    if (output && !output->flushing) {
        output->flushing = true;
        file_write_all(output->descriptor, (Slice){output->bytes, output->count});
    }
    end_process();
}

void signals_protect_output(Output *output) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGXCPU};
    protected_output = output;
    for (size_t i = 0; output && i < COUNT_OF(endings); i++) {
        /* A job started in the background, or by nohup, means to ignore some of them. */
        struct sigaction inherited;
        if (sigaction(endings[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            handle(endings[i], on_signal);
    }
}

void signals_limit_time(double seconds) {
    snprintf(time_message, sizeof time_message, "%s: error: time limit of %g s reached (--time-limit)\n",
             command_name, seconds);
    sigset_t timer;
    sigemptyset(&timer);
    sigaddset(&timer, SIGALRM);
    sigprocmask(SIG_UNBLOCK, &timer, NULL);
    handle(SIGALRM, on_signal);
    int64_t microseconds = MAX((int64_t)(seconds * 1e6), 1);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {microseconds / 1000000, microseconds % 1000000}},
              NULL);
}

static void on_interrupt(int number) {
    /* A second Ctrl-C, before the first was noticed, ends the run after all. */
    if (*interrupt_flag) on_signal(number);
    *interrupt_flag = true;
}

void signals_divert_interrupt(volatile sig_atomic_t *flag) {
    interrupt_flag = flag;
    handle(SIGINT, on_interrupt);
}
