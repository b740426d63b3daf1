/* Windows tells of Ctrl-C and timers on other threads. Such a thread suspends the one that was running, and
 * then calls the handler, which therefore sees what it would on POSIX. */
#include "common/system/windows/win32.h"

/* The statuses that a POSIX shell shows, less 128. */
enum { INTERRUPT = 2, BROKEN_PIPE = 13, TERMINATE = 15 };

/* A timer's handler can be stuck, and so can that of the timer which interrupts it. */
enum { TIMER_THREADS = 3, THREAD_STACK = 1 << 18 };

static SignalHandler *volatile on_timer, *volatile on_ending, *volatile on_interrupt;
static HANDLE running; /* The thread that the next signal suspends. */
static SRWLOCK lock = SRWLOCK_INIT;
static HANDLE handled, timer;

HANDLE win32_handled_event(void) {
    if (!handled) handled = CreateEventW(NULL, FALSE, FALSE, NULL);
    return handled;
}

static HANDLE open_own_thread(void) {
    return OpenThread(THREAD_SUSPEND_RESUME | THREAD_GET_CONTEXT, FALSE, GetCurrentThreadId());
}

static void deliver(SignalHandler *handler, int signal) {
    HANDLE self = open_own_thread();
    AcquireSRWLockExclusive(&lock);
    HANDLE interrupted = running;
    running = self;
    SuspendThread(interrupted);
    /* This waits until it has really stopped. */
    GetThreadContext(interrupted, &(CONTEXT){.ContextFlags = CONTEXT_INTEGER});
    ReleaseSRWLockExclusive(&lock);

    handler(signal);

    AcquireSRWLockExclusive(&lock);
    running = interrupted;
    ResumeThread(interrupted);
    ReleaseSRWLockExclusive(&lock);
    CloseHandle(self);
    SetEvent(handled);
}

static DWORD WINAPI serve_timer(void *started) {
    SetEvent(started);
    while (WaitForSingleObject(timer, INFINITE) == WAIT_OBJECT_0) deliver(on_timer, SIGNAL_TIMER);
    return 0;
}

/* Starting a thread takes locks that a suspended one may hold, so this comes before any signal. */
static BOOL CALLBACK start_timer_threads(INIT_ONCE *once, void *parameter, void **context) {
    (void)once, (void)parameter, (void)context;
    timer = CreateWaitableTimerW(NULL, FALSE, NULL);
    HANDLE started = CreateEventW(NULL, FALSE, FALSE, NULL);
    for (int i = 0; i < TIMER_THREADS; i++)
        if (CreateThread(NULL, THREAD_STACK, serve_timer, started, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL))
            WaitForSingleObject(started, INFINITE);
    return TRUE;
}

static void require_timer(void) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, start_timer_threads, NULL, NULL);
}

static BOOL WINAPI on_console_event(DWORD event) {
    bool is_interrupt = event == CTRL_C_EVENT;
    require_timer();
    deliver(is_interrupt && on_interrupt ? on_interrupt : on_ending, is_interrupt ? INTERRUPT : TERMINATE);
    /* When the window is closed, returning would end the process before its output is written. */
    if (!is_interrupt) Sleep(INFINITE);
    return TRUE;
}

void system_prepare_timer(void) {
    if (!running) running = open_own_thread();
    win32_handled_event();
}

void system_catch_endings(SignalHandler *handler) {
    system_prepare_timer();
    on_ending = handler;
    SetConsoleCtrlHandler(on_console_event, TRUE);
}

void system_catch_interrupt(SignalHandler *handler) {
    on_interrupt = handler;
    SetConsoleCtrlHandler(NULL, FALSE);
}

void system_start_timer(uint64_t nanoseconds, SignalHandler *handler) {
    require_timer();
    on_timer = handler;
    /* A negative time is from now, in tenths of a microsecond. */
    SetWaitableTimer(timer, &(LARGE_INTEGER){.QuadPart = -(LONGLONG)(nanoseconds / 100) - 1}, 0, NULL, NULL,
                     FALSE);
}

/* ExitProcess takes locks that a suspended thread may hold. */
void system_exit(int status) {
    for (;;) TerminateProcess(GetCurrentProcess(), (UINT)status);
}

void system_end_by(int signal) {
    system_exit(128 + (signal == SIGNAL_CLOSED_PIPE ? BROKEN_PIPE : signal));
}

bool system_needs_polling(void) {
    return false;
}

void system_poll(void) {
}

void system_set_last_resort(const char *message, int status) {
    (void)message, (void)status;
}
