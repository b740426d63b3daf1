#include "vm/command/streams.h"

#include <errno.h>

#include "common/bytecode/stored.h"
#include "common/command/file.h"
#include "common/command/report.h"
#include "vm/command/signals.h"

static void (*on_interrupt)(void *context);
static void *interrupt_context;

static const char *input_path;
static int input_descriptor = STANDARD_INPUT;

void streams_choose_input(const char *path) {
    input_path = path;
    if (path) input_descriptor = file_open(path);
}

static size_t read_input(void *unused, char *bytes, size_t capacity) {
    (void)unused;
    ptrdiff_t count;
    while ((count = system_read(input_descriptor, bytes, capacity,
                                on_interrupt ? &signals_interrupted : NULL)) < 0 &&
           errno == EINTR && on_interrupt)
        on_interrupt(interrupt_context);
    if (count < 0 && errno != EBADF)
        fatal(STATUS_USAGE, "cannot read %s: %s",
              input_descriptor == STANDARD_INPUT ? "standard input" : input_path, strerror(errno));
    return (size_t)MAX(count, 0);
}

static size_t replay_input(void *context, char *bytes, size_t capacity) {
    Session *session = context;
    size_t count = MIN(session->input.count - session->replayed, capacity);
    if (count) {
        memcpy(bytes, session->input.items + session->replayed, count);
    } else {
        uint64_t start = system_clock();
        count = session->has_ended ? 0 : read_input(NULL, bytes, capacity);
        session->has_ended = !count;
        session->waited += system_clock() - start;
        MemoryAccount *own = switch_account(session->account);
        buffer_append(&session->input, (Slice){bytes, count});
        switch_account(own);
    }
    session->replayed += count;
    return count;
}

void streams_connect_input(Machine *vm, Session *session) {
    vm->input.read = session ? replay_input : read_input;
    vm->input.context = session;
    Stored *stored = input_path ? NULL : stored_find(&vm->module->stored, STORED_INPUT);
    if (stored) SWAP(vm->input.bytes, stored->bytes);
    vm->input.ended = stored;
}

void streams_connect(Machine *vm, Session *session) {
    streams_connect_input(vm, session && !system_is_terminal(input_descriptor) ? session : NULL);
    vm->output.drain = signals_write_output;
    vm->output.by_line = system_is_terminal(STANDARD_OUTPUT);
    output_empty(&vm->output);
}

void streams_on_interrupt(void (*handler)(void *context), void *context) {
    on_interrupt = handler;
    interrupt_context = context;
}
