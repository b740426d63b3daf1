#include "vm/command/streams.h"

#include <errno.h>

#include "common/command/report.h"
#include "vm/command/signals.h"

static void (*on_interrupt)(void *context);
static void *interrupt_context;

static size_t read_input(void *unused, char *bytes, size_t capacity) {
    (void)unused;
    ptrdiff_t count;
    while ((count = system_read(STANDARD_INPUT, bytes, capacity,
                                on_interrupt ? &signals_interrupted : NULL)) < 0 &&
           errno == EINTR && on_interrupt)
        on_interrupt(interrupt_context);
    if (count < 0 && errno != EBADF) fatal(STATUS_USAGE, "cannot read standard input: %s", strerror(errno));
    return (size_t)MAX(count, 0);
}

static size_t replay_input(void *context, char *bytes, size_t capacity) {
    Session *session = context;
    size_t count = MIN(session->input.count - session->replayed, capacity);
    if (count) {
        memcpy(bytes, session->input.items + session->replayed, count);
    } else {
        count = read_input(NULL, bytes, capacity);
        MemoryAccount *own = switch_account(session->account);
        buffer_append(&session->input, (Slice){bytes, count});
        switch_account(own);
    }
    session->replayed += count;
    return count;
}

void streams_connect(Machine *vm, Session *session) {
    vm->input.read = session && !system_is_terminal(STANDARD_INPUT) ? replay_input : read_input;
    vm->input.context = session;
    vm->output.drain = signals_write_output;
    if (system_is_terminal(STANDARD_OUTPUT)) vm->output.quick_limit = 0;
}

void streams_on_interrupt(void (*handler)(void *context), void *context) {
    on_interrupt = handler;
    interrupt_context = context;
}
