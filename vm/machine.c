#include "vm/machine.h"

#include "common/bytecode/stored.h"

enum { FIRST_CALLS_BYTES = 4096 };

/* Translated code works on up to three times this many limbs. That takes under 60 microseconds an operation,
 * and so under 50 ms for the longest trace. Higher limits would keep more arithmetic out of the stepper. */
enum { HUGE_INTEGER_LIMBS = 128, HUGE_FRACTION_LIMBS = 16 };

/* What setjmp returns. After a deferral the engine starts again, and pays what it can. */
enum { STOPPED = 1, DEFERRED };

Program program_prepare(Module *module) {
    module_append(module, (Instruction){.opcode = OP_HALT}, (Position){0});
    Program program = {module, module_count_registers(module, OPERAND_REGISTER),
                       module_count_registers(module, OPERAND_FLOAT_REGISTER),
                       module_has_only_integers(module),
                       .makes_fractions = module->box && (module->box->rules & RULE_EXACT_FRACTIONS)};
    VECTOR_EACH(instruction, module->code) {
        program.makes_fractions |=
            instruction->opcode == OP_DIVIDE_EXACT || kind_of(instruction->opcode) == KIND_STEPPED;
        if (instruction->opcode == OP_PUSH && is_object(instruction->value))
            program.largest_constant =
                MAX(program.largest_constant, object_limbs(as_object(instruction->value)));
    }
    return program;
}

static void stop_at_full_output(Output *output) {
    machine_stop((Machine *)((char *)output - offsetof(Machine, output)), STOP_OUTPUT_FULL);
}

Machine *machine_new(const Program *program, size_t output_capacity) {
    Machine *vm = memory_extend(NULL, sizeof *vm + output_capacity);
    Module *module = vm->module = program->module;
    vm->box = module->box;
    vm->integers_only = program->integers_only;
    vm->makes_fractions = program->makes_fractions;
    if (vm->box) {
        paths_open(&vm->paths, module, false);
        vm->paths.on_dropped = cache_on_dropped;
        vm->box->on_disturbed = cache_on_disturbed;
        vm->box->listener = &vm->cache;
    }

    vm->register_count = program->register_count;
    vm->float_count = program->float_count;
    vm->registers = memory_allocate(vm->register_count, sizeof(Value));
    vm->floats = memory_allocate(vm->float_count, sizeof(double));
    stack_init(&vm->stack);
    heap_init(&vm->heap);
    cache_init(&vm->cache);
    vm->deadline = UINT64_MAX;
    vm->output.capacity = vm->output.quick_limit = output_capacity;
    vm->output.most = UINT64_MAX;
    vm->output.on_full = stop_at_full_output;
    vm->input.prompt = &vm->output;
    ((Arena *)memory_account)->meter = &vm->meter;
    return vm;
}

static uint64_t defer(Meter *meter, uint64_t price) {
    Machine *vm = (Machine *)((char *)meter - offsetof(Machine, meter));
    Deferral deferral = vm->deferral;
    /* Any later part of the same instruction is simply charged. */
    vm->deferral = (Deferral){0};
    if (deferral.is_paid) return 0;
    if (!deferral.top || vm->cache.recording) return price;
    vm->stack.top = deferral.top;
    vm->deferral.owed = price;
    meter->fuel++; /* The instruction will be counted again. */
    longjmp(*vm->escape, DEFERRED);
}

void machine_allow_pauses(Machine *vm, const Program *program) {
    vm->rewinds = true;
    vm->meter.before_long_work = defer;
    vm->meter.huge_limbs = vm->makes_fractions ? HUGE_FRACTION_LIMBS : HUGE_INTEGER_LIMBS;
    vm->meter.has_huge = program->largest_constant > vm->meter.huge_limbs;
}

void machine_stress(Machine *vm, const char *what) {
    if (strstr(what, "collector")) {
        present_collector()->stress = true;
        present_collector()->allowance = 0;
    }
    if (strstr(what, "translator")) {
        vm->cache.budget.hot = vm->cache.budget.hot_exit = 0;
        vm->cache.budget.recording = INT32_MAX;
    }
    if (strstr(what, "rationing")) {
        budget_pay(&vm->cache.budget, vm->cache.budget.duplication);
        vm->cache.budget.next_sample = vm->cache.budget.slice = 100;
    }
}

const char *machine_push_number(Machine *vm, Slice numeral) {
    Value number;
    const char *refusal = stack_number(vm->module, numeral, &number);
    if (!refusal) stack_push(&vm->stack, number);
    return refusal;
}

void machine_push_text(Machine *vm, Slice text) {
    while (text.length) stack_push(&vm->stack, small(utf8_take(&text)));
}

void machine_push_stored(Machine *vm, const StoredList *list) {
    VECTOR_EACH(stored, *list) {
        if (stored->kind == STORED_NUMBER) machine_push_number(vm, buffer_slice(&stored->bytes));
        if (stored->kind == STORED_TEXT) machine_push_text(vm, buffer_slice(&stored->bytes));
    }
}

static size_t calls_bytes(const Calls *calls) {
    return (size_t)(calls->end - calls->start) * sizeof *calls->start;
}

void machine_grow_calls(Machine *vm) {
    size_t size = calls_bytes(&vm->calls), growth = MIN(size, memory_available() / 2);
    size_t larger = size + (growth / FIRST_CALLS_BYTES + 1) * FIRST_CALLS_BYTES;
    ptrdiff_t depth = vm->calls.top - vm->calls.start;
    uint32_t *start = memory_extend(vm->calls.start, larger);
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

void machine_stop(Machine *vm, Stop stop) {
    if (stop == STOP_FAILED && vm->deferral.top) vm->stack.top = vm->deferral.top;
    vm->stop = stop;
    longjmp(*vm->escape, STOPPED);
}

void machine_fail(Machine *vm, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&vm->message, format, arguments);
    va_end(arguments);
    machine_stop(vm, STOP_FAILED);
}

typedef struct {
    Machine *vm;
    Engine *engine;
    void *context;
} Stage;

static void run_stage(void *context) {
    const Stage *stage = context;
    jmp_buf escape;
    stage->vm->escape = &escape;
    if (setjmp(escape) != STOPPED) stage->engine(stage->vm, stage->context);
    stage->vm->escape = NULL;
    stage->vm->deferral.top = NULL;
}

static void flush(Machine *vm, void *unused) {
    (void)unused;
    output_flush(&vm->output);
}

Stop machine_run(Machine *vm, Engine *engine, void *context) {
    vm->stop = STOP_PAUSED;
    vm->exhaustion = memory_try(memory_account, run_stage, &(Stage){vm, engine, context});
    Exhaustion flushing = memory_try(memory_account, run_stage, &(Stage){vm, flush, NULL});
    if (!vm->exhaustion) vm->exhaustion = flushing;
    if (vm->exhaustion) vm->stop = STOP_EXHAUSTED;
    return vm->stop;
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
        [WARNING_LINE_MISREAD] =
            "a line of the input is not one whole number, so it reads as 0; put each number on a "
            "line of its own, in decimal",
    };
    if (vm->warnings_given >> warning & 1) return;
    vm->warnings_given |= 1U << warning;
    if (vm->on_warning) vm->on_warning(vm, messages[warning]);
}
