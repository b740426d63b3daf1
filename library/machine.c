/* Starting, running and stepping, on the engines that esovm uses. */
#include "library/machine.h"

#include "common/bytecode/ebc.h"
#include "common/bytecode/stored.h"
#include "vm/fast/driver.h"
#include "vm/step.h"

enum {
    OUTPUT_CAPACITY = 8 << 10,
    LONGEST_STEP = 1 << 16, /* In bytecode instructions. A file can have a loop with no source position. */
};

static void add_diagnostic(esovm_machine *machine, esovm_severity severity, Position position,
                           const char *message) {
    machine->diagnostics[machine->diagnostic_count++] =
        (esovm_diagnostic){severity, position.line, position.column, 0, message, NULL};
}

static void on_warning(Machine *vm, const char *message) {
    add_diagnostic(vm->output.context, ESOVM_WARNING, machine_position(vm, vm->pc), message);
}

static void build(void *context) {
    esovm_machine *machine = context;
    Program ready = machine->program->ready;
    if (!ready.module) {
        ebc_read(buffer_slice(&machine->program->file), &machine->own_module, &(Buffer){0});
        ready = program_prepare(&machine->own_module);
    }
    machine->vm = machine_new(&ready, OUTPUT_CAPACITY);
    machine->vm->on_warning = on_warning;
    machine->breakpoints.vm = machine->vm;
    machine_allow_pauses(machine->vm, &ready);
    machine_push_stored(machine->vm, &machine->program->stored);
    connect_streams(machine);
}

esovm_status esovm_start(esovm_program *program, uint64_t seed, size_t memory_limit,
                         esovm_machine **machine) {
    esovm_machine *made = handle_new(sizeof *made, memory_limit);
    *machine = NULL;
    if (!made) return ESOVM_NO_MEMORY;
    made->program = program;
    if (memory_try(&made->arena.memory, build, made)) {
        handle_free(made);
        return ESOVM_NO_MEMORY;
    }
    atomic_fetch_add(&program->holders, 1);
    made->vm->random.state = seed;
    *machine = made;
    return ESOVM_OK;
}

void esovm_machine_free(esovm_machine *machine) {
    if (!machine) return;
    esovm_program *program = machine->program;
    handle_free(machine);
    esovm_program_free(program);
}

static esovm_status end(esovm_machine *machine, esovm_status status, Position position, const char *message) {
    if (message) add_diagnostic(machine, ESOVM_ERROR, position, message);
    machine->is_broken = status == ESOVM_NO_MEMORY || machine->vm->is_torn ||
                         (status == ESOVM_IO_ERROR && !machine->is_followed);
    machine->has_ended = true;
    return machine->status = status;
}

esovm_status machine_attempt(esovm_machine *machine, void (*job)(void *context), void *context) {
    if (machine->busy || machine->has_ended) return ESOVM_INVALID;
    Exhaustion exhaustion = handle_try(&machine->arena, &machine->host, job, context);
    return exhaustion ? end(machine, ESOVM_NO_MEMORY, (Position){0}, exhaustion_message(exhaustion))
                      : ESOVM_OK;
}

typedef struct {
    Machine *vm;
    Slice text;
    bool refused;
} Push;

static void push_number(void *context) {
    Push *push = context;
    push->refused = machine_push_number(push->vm, push->text);
}

static void push_text(void *context) {
    const Push *push = context;
    machine_push_text(push->vm, push->text);
}

static esovm_status fill_stack(esovm_machine *machine, void (*job)(void *context), Slice text) {
    if (machine->has_run) return ESOVM_INVALID;
    Stack *stack = &machine->vm->stack;
    if (!machine->has_own_stack) stack->top = stack->base;
    machine->has_own_stack = true;
    Push push = {machine->vm, .text = text};
    esovm_status status = machine_attempt(machine, job, &push);
    return push.refused ? ESOVM_INVALID : status;
}

esovm_status esovm_push_number(esovm_machine *machine, const char *number) {
    return fill_stack(machine, push_number, slice_of(number));
}

esovm_status esovm_push_text(esovm_machine *machine, const char *text, size_t length) {
    return fill_stack(machine, push_text, host_slice(text, length));
}

typedef struct {
    esovm_machine *machine;
    Engine *engine;
} Turn;

static void take_turn(void *context) {
    const Turn *turn = context;
    Machine *vm = turn->machine->vm;
    esovm_machine *machine = turn->machine;
    const Stored *input =
        machine->has_own_input ? NULL : stored_find(&machine->program->stored, STORED_INPUT);
    if (input) input_add(&vm->input, buffer_slice(&input->bytes));
    machine->input_ended |= input != NULL;
    machine->has_own_input = true;
    Stop stop = machine_run(vm, turn->engine, machine);
    if (stop == STOP_FAILED) {
        buffer_string(&vm->message);
        rewind_failed_read(vm);
    } else if (stop == STOP_TRAPPED && !machine->is_followed) {
        machine->is_followed = true;
        breakpoints_disarm(&machine->breakpoints);
        begins_source_instruction(&machine->follower, vm);
        breakpoints_reached(&machine->breakpoints);
    }
}

static esovm_status drive(esovm_machine *machine, Engine *engine) {
    Machine *vm = machine->vm;
    if (atomic_load(&vm->interrupted) && atomic_exchange(&vm->interrupted, false)) return ESOVM_STOPPED;
    machine->busy = true;
    Exhaustion exhaustion = handle_try(&machine->arena, &machine->host, take_turn, &(Turn){machine, engine});
    machine->busy = false;
    machine->has_run = true;
    if (exhaustion || vm->stop == STOP_EXHAUSTED)
        return end(machine, ESOVM_NO_MEMORY, (Position){0},
                   exhaustion_message(exhaustion ? exhaustion : vm->exhaustion));
    switch (vm->stop) {
    case STOP_PAUSED:
        return atomic_load(&vm->interrupted) && atomic_exchange(&vm->interrupted, false) ? ESOVM_STOPPED
                                                                                         : ESOVM_PAUSED;
    case STOP_WAITING: return ESOVM_NEEDS_INPUT;
    case STOP_TRAPPED: return ESOVM_BREAKPOINT;
    case STOP_HALTED: return end(machine, ESOVM_OK, (Position){0}, NULL);
    case STOP_FAILED:
        return end(machine, ESOVM_PROGRAM_ERROR, machine_position(vm, vm->pc), vm->message.items);
    default:
        return end(machine, ESOVM_IO_ERROR, (Position){0}, "the host could not give input or take output");
    }
}

static void run_to_next_instruction(esovm_machine *machine) {
    Machine *vm = machine->vm;
    if (!machine->variables.vm) variables_init(&machine->variables, vm);
    breakpoints_disarm(&machine->breakpoints);
    for (int steps = 0; steps < LONGEST_STEP; steps++) {
        Instruction instruction = vm->module->code.items[vm->pc];
        if (vm->deferral.owed) {
            machine_pay_and_step(vm, UINT64_MAX);
        } else {
            vm->meter.fuel--;
            machine_step(vm);
        }
        variables_note(&machine->variables, &instruction);
        if (begins_source_instruction(&machine->follower, vm) || is_inner_mark(vm, vm->pc)) return;
    }
}

static void step_to_breakpoint(esovm_machine *machine) {
    do {
        run_to_next_instruction(machine);
        if (breakpoints_reached(&machine->breakpoints)) machine_stop(machine->vm, STOP_TRAPPED);
    } while (is_inner_mark(machine->vm, machine->vm->pc));
}

static void run(Machine *vm, void *context) {
    esovm_machine *machine = context;
    while (machine->is_followed && breakpoints_cover(&machine->breakpoints)) {
        if (machine_work(vm) >= vm->deadline || atomic_load(&vm->interrupted)) return;
        step_to_breakpoint(machine);
    }
    if (machine->is_followed && machine->variables.vm) variables_forget(&machine->variables);
    machine->is_followed = false;
    machine->has_gaps = true;
    breakpoints_arm(&machine->breakpoints);
    run_fast(vm, NULL);
}

esovm_status esovm_run(esovm_machine *machine, uint64_t budget) {
    if (machine->busy) return ESOVM_INVALID;
    if (machine->has_ended) return machine->status;
    uint64_t work = machine_work(machine->vm);
    machine->vm->deadline = work + MIN(budget, UINT64_MAX - work);
    return drive(machine, run);
}

static void step(Machine *vm, void *context) {
    esovm_machine *machine = context;
    if (!machine->has_run) follow_every_cell(vm);
    if (!machine->is_followed) {
        machine->is_followed = true;
        machine->follower = FOLLOWER_START;
        breakpoints_disarm(&machine->breakpoints);
        /* What comes before the first instruction of the source is no step of its own. */
        if (!begins_source_instruction(&machine->follower, vm) && !machine->has_run)
            run_to_next_instruction(machine);
        breakpoints_reached(&machine->breakpoints);
    }
    step_to_breakpoint(machine);
}

esovm_status esovm_step(esovm_machine *machine) {
    if (machine->busy) return ESOVM_INVALID;
    return machine->has_ended ? machine->status : drive(machine, step);
}

void esovm_stop(esovm_machine *machine) {
    atomic_store(&machine->vm->interrupted, true);
}

uint64_t esovm_work(const esovm_machine *machine) {
    return machine_work(machine->vm);
}

size_t esovm_memory(const esovm_machine *machine) {
    return machine->arena.memory.used;
}

size_t esovm_peak_memory(const esovm_machine *machine) {
    return machine->arena.memory.peak;
}

const esovm_diagnostic *esovm_machine_diagnostic(const esovm_machine *machine, size_t index) {
    return index < machine->diagnostic_count ? &machine->diagnostics[index] : NULL;
}

/* Where the source starts, which need not be where its code does. */
static Position first_position(const Machine *vm) {
    const Module *module = vm->module;
    if (!module->has_positions) return (Position){0};
    /* The file's code has nothing for the arrows and quotes that come first. */
    if (vm->box && vm->box->footprint.count) return (Position){vm->box->first_line, 1};
    /* A prologue that sets up constants has no position. Hand-written jumps may go round for ever. */
    uint32_t pc = vm->pc, size = module_size(module);
    for (uint32_t left = size; left && pc < size && !machine_position(vm, pc).line; left--) {
        const Instruction *instruction = &module->code.items[pc];
        if (instruction->opcode != OP_JUMP && instruction->opcode != OP_FLOAT_SET) break;
        pc = instruction->opcode == OP_JUMP ? instruction->a : pc + 1;
    }
    return machine_position(vm, pc);
}

void esovm_position(const esovm_machine *machine, uint32_t *line, uint32_t *column) {
    const Machine *vm = machine->vm;
    Position position = machine->has_run ? machine_position(vm, vm->pc) : first_position(vm);
    *line = position.line;
    *column = position.column;
}

typedef struct {
    Input *input;
    Slice bytes;
} Gift;

static void give(void *context) {
    const Gift *gift = context;
    input_add(gift->input, gift->bytes);
}

esovm_status esovm_give_input(esovm_machine *machine, const void *bytes, size_t length) {
    if (machine->input_ended) return ESOVM_INVALID;
    machine->has_own_input = true;
    return machine_attempt(machine, give, &(Gift){&machine->vm->input, host_slice(bytes, length)});
}
