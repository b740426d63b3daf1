/* A machine's input and output, by buffers or by the host's callbacks. */
#include "library/machine.h"
#include "vm/fast/driver.h"

/* In units of work past the deadline. An ordinary read is not broken off, since that would change what is
 * translated, and so the work that is counted. */
enum { LONGEST_READ = 1 << 20 };

static ptrdiff_t ask_reader(esovm_machine *machine, char *bytes, size_t capacity) {
    return_to_host(&machine->host);
    ptrdiff_t count = machine->reader(machine->reader_user, bytes, capacity);
    leave_host(&machine->host);
    return count;
}

static size_t read_input(void *context, char *bytes, size_t capacity) {
    esovm_machine *machine = context;
    Machine *vm = machine->vm;
    /* One instruction may skip any amount of input. */
    bool is_late =
        !machine->is_followed && machine_work(vm) - MIN(machine_work(vm), vm->deadline) > LONGEST_READ;
    if (machine->reader && (is_late || atomic_load(&vm->interrupted))) stop_before_read(vm, STOP_PAUSED);
    ptrdiff_t count = machine->input_ended ? ESOVM_READ_END
                      : machine->reader    ? ask_reader(machine, bytes, capacity)
                                           : ESOVM_READ_LATER;
    if (count == ESOVM_READ_LATER) stop_before_read(vm, STOP_WAITING);
    if (count < 0 || (size_t)count > capacity) machine_stop(vm, STOP_ABANDONED);
    machine->input_ended = !count;
    return (size_t)count;
}

/* There is always room for one more piece and a NUL, so a machine that runs out of memory loses no output. */
static void keep_room(esovm_machine *machine) {
    VECTOR_RESERVE(machine->output, machine->vm->output.capacity + 1);
}

static void write_output(Output *output) {
    esovm_machine *machine = output->context;
    Slice bytes = {output->bytes, output->count};
    output_empty(output);
    if (!machine->writer) {
        buffer_append(&machine->output, bytes);
        keep_room(machine);
        return;
    }
    return_to_host(&machine->host);
    int refusal = machine->writer(machine->writer_user, bytes.bytes, bytes.length);
    leave_host(&machine->host);
    if (refusal) machine_stop(machine->vm, STOP_ABANDONED);
}

void connect_streams(esovm_machine *machine) {
    Machine *vm = machine->vm;
    vm->input.read = read_input;
    vm->output.drain = write_output;
    vm->input.context = vm->output.context = machine;
    keep_room(machine);
}

void esovm_end_input(esovm_machine *machine) {
    machine->input_ended = true;
}

const char *esovm_take_output(esovm_machine *machine, size_t *length) {
    Buffer *output = &machine->output;
    if (length) *length = output->count;
    output->items[output->count] = '\0';
    output->count = 0;
    return output->items;
}

void esovm_set_reader(esovm_machine *machine, esovm_reader *reader, void *user) {
    machine->reader = reader;
    machine->reader_user = user;
    machine->has_own_input |= reader != NULL;
}

void esovm_set_writer(esovm_machine *machine, esovm_writer *writer, void *user) {
    machine->writer = writer;
    machine->writer_user = user;
}
