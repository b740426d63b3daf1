#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#include "common/system/system.h"

static SignalHandler *volatile timer_handler;

static void handle(int number, SignalHandler *handler) {
    sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_NODEFER}, NULL);
}

void system_catch_endings(SignalHandler *handler) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGPIPE};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        /* A job started in the background, or by nohup, means to ignore some of them. */
        struct sigaction inherited;
        if (sigaction(endings[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            handle(endings[i], handler);
    }
}

void system_catch_interrupt(SignalHandler *handler) {
    handle(SIGINT, handler);
}

/* A handler cannot unblock the signal itself, because returning from it restores the mask. */
void system_prepare_timer(void) {
    sigset_t timer, inherited;
    sigprocmask(SIG_BLOCK, NULL, &inherited);
    if (!sigismember(&inherited, SIGALRM)) return;
    /* Our parent meant it to do nothing, and one may be pending. */
    signal(SIGALRM, SIG_IGN);
    sigemptyset(&timer);
    sigaddset(&timer, SIGALRM);
    sigprocmask(SIG_UNBLOCK, &timer, NULL);
}

static void on_alarm(int number) {
    (void)number;
    timer_handler(SIGNAL_TIMER);
}

void system_start_timer(uint64_t nanoseconds, SignalHandler *handler) {
    timer_handler = handler;
    handle(SIGALRM, on_alarm);
    /* A time of 0 would stop the timer. */
    uint64_t microseconds = nanoseconds / 1000 + 1;
    struct timeval delay = {(time_t)(microseconds / 1000000), (suseconds_t)(microseconds % 1000000)};
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = delay}, NULL);
}

void system_exit(int status) {
    _exit(status);
}

void system_end_by(int number) {
    if (number == SIGNAL_CLOSED_PIPE) number = SIGPIPE;
    signal(number, SIG_DFL);
    raise(number);
    _exit(128 + number);
}

bool system_needs_polling(void) {
    return false;
}

void system_poll(void) {
}

void system_set_last_resort(const char *message, int status) {
    (void)message, (void)status;
}
