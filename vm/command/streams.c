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

void streams_connect(Machine *vm) {
    vm->input.read = read_input;
    vm->output.drain = signals_write_output;
    if (system_is_terminal(STANDARD_OUTPUT)) vm->output.quick_limit = 0;
}

void streams_on_interrupt(void (*handler)(void *context), void *context) {
    on_interrupt = handler;
    interrupt_context = context;
}
