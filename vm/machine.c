#include "vm/machine.h"

enum { FIRST_CALLS_BYTES = 4096 };

static Machine *running;

static bool makes_only_integers(const Module *module) {
    VECTOR_EACH(instruction, module->code) {
        if (instruction->opcode == OP_DIVIDE || instruction->opcode == OP_DIVIDE_EXACT) return false;
    }
    return !module->box;
}

Machine *machine_new(Module *module, int input, int output) {
    /* Mapped, so that the parts of the buffers that a short run never uses are never touched. */
    Machine *vm = memory_map(NULL, 0, sizeof *vm);
    vm->module = module;
    vm->box = module->box;
    vm->integers_only = makes_only_integers(module);
    module_append(module, (Instruction){.opcode = OP_HALT}, (Position){0});
    if (vm->box) {
        paths_open(&vm->paths, module, false);
        vm->paths.on_dropped = cache_on_dropped;
        vm->box->on_disturbed = cache_on_disturbed;
        vm->box->listener = &vm->cache;
    }

    vm->register_count = module_count_registers(module, OPERAND_REGISTER);
    vm->float_count = module_count_registers(module, OPERAND_FLOAT_REGISTER);
    vm->registers = memory_allocate(vm->register_count, sizeof(Value));
    vm->floats = memory_allocate(vm->float_count, sizeof(double));
    stack_init(&vm->stack);
    heap_init(&vm->heap);
    cache_init(&vm->cache);
    vm->fuel = vm->cache.budget.slice;
    output_init(&vm->output, output);
    vm->input.descriptor = input;
    vm->input.prompt = &vm->output;
    return vm;
}

void machine_stress(Machine *vm, const char *what) {
    if (strstr(what, "collector")) collector = (Collector){.stress = true};
    if (strstr(what, "translator")) {
        vm->cache.budget.hot = vm->cache.budget.hot_exit = 0;
        vm->cache.budget.allowance = INT32_MAX;
    }
    if (strstr(what, "thrift")) {
        budget_pay(&vm->cache.budget, vm->cache.budget.credit);
        vm->fuel = vm->cache.budget.slice = 100;
    }
}

static size_t calls_bytes(const Calls *calls) {
    return (size_t)(calls->end - calls->start) * sizeof *calls->start;
}

void machine_free(Machine *vm) {
    stack_free(&vm->stack);
    memory_unmap(vm->calls.start, calls_bytes(&vm->calls));
    heap_free(&vm->heap);
    memory_free(vm->registers);
    memory_free(vm->floats);
    paths_close(&vm->paths);
    cache_free(&vm->cache);
    VECTOR_FREE(vm->message);
    VECTOR_FREE(vm->input.bytes);
    memory_unmap(vm, sizeof *vm);
}

void machine_grow_calls(Machine *vm) {
    size_t size = calls_bytes(&vm->calls), growth = MIN(size, memory_available() / 2);
    size_t larger = size + (growth / FIRST_CALLS_BYTES + 1) * FIRST_CALLS_BYTES;
    ptrdiff_t depth = vm->calls.top - vm->calls.start;
    uint32_t *start = memory_map(vm->calls.start, size, larger);
    vm->calls = (Calls){start + depth, start, start + larger / sizeof *start};
}

void machine_collect(Machine *vm, const Value *stack_end, Value pending) {
    objects_mark(&pending, 1);
    stack_mark(&vm->stack, stack_end);
    objects_mark(vm->registers, vm->register_count);
    objects_mark(vm->cache.temporaries, vm->cache.temporaries_used);
    heap_mark(&vm->heap);
    if (vm->box) {
        codebox_mark(vm->box);
        paths_mark(&vm->paths);
        table_mark(&vm->cache.row_watchers);
    }
    objects_sweep();
}

void machine_stop(Machine *vm, Status status) {
    vm->status = status;
    longjmp(vm->escape, 1);
}

void machine_fail(Machine *vm, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&vm->message, format, arguments);
    va_end(arguments);
    machine_stop(vm, STATUS_PROGRAM);
}

static void on_exhausted(Exhaustion cause) {
    Machine *vm = running;
    size_t limit = memory_account.limit;
    memory_account.on_exhausted = NULL;
    memory_account.limit = SIZE_MAX / 2;
    output_flush(&vm->output);
    vm->message.count = 0;
    if (cause != EXHAUSTED_LIMIT)
        buffer_printf(&vm->message, "%s", exhaustion_message(cause));
    else
        buffer_printf(&vm->message, "memory limit of %g MiB reached (--max-memory)",
                      (double)limit / (1 << 20));
    machine_stop(vm, STATUS_LIMIT);
}

Status machine_run(Machine *vm, void (*engine)(Machine *, void *), void *context) {
    running = vm;
    memory_account.on_exhausted = on_exhausted;
    if (!setjmp(vm->escape)) engine(vm, context);
    memory_account.on_exhausted = NULL;
    memory_account.limit = SIZE_MAX / 2;
    memory_account.requests_left = 0;
    output_flush(&running->output);
    return running->status;
}

Position machine_position(const Machine *vm, uint32_t pc) {
    return vm->module->has_positions && pc < module_size(vm->module) ? vm->module->positions.items[pc]
                                                                     : (Position){0};
}

void machine_warn(Machine *vm, Warning warning) {
    static const char *const messages[] = {
        [WARNING_END_WRITTEN] = "this writes the -1 that marks the end of the input; with --classic, as on "
                                "fish.py, the program stops here",
        [WARNING_PADDING_QUOTED] =
            "this string takes in the padding of the codebox, and pushes 0 for it; with "
            "--classic, as on fish.py, each row wraps at its own end and padding is 32",
    };
    if (vm->warnings_given >> warning & 1) return;
    vm->warnings_given |= 1U << warning;
    if (vm->on_warning) vm->on_warning(vm, messages[warning]);
}
