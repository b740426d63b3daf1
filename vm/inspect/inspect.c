#include "vm/inspect/inspect.h"

#include "common/bytecode/listing.h"
#include "common/command/file.h"
#include "common/command/terminal.h"
#include "vm/command/messages.h"
#include "vm/command/signals.h"
#include "vm/command/streams.h"
#include "vm/fast/driver.h"
#include "vm/follow.h"
#include "vm/inspect/debugger.h"
#include "vm/inspect/naming.h"
#include "vm/inspect/profile.h"
#include "vm/inspect/view.h"
#include "vm/native/engine.h"
#include "vm/step.h"

enum { TRACED_VALUES = 6, TRACE_INSTRUCTION_COLUMN = 12, TRACE_STACK_COLUMN = 40 };

/* A run that is cut short may have filled its memory with values. */
enum { VALUES_AFTER_LIMIT = 1000 };

/* So many more steps are allowed for the present source instruction to end. */
enum { STEPS_TO_STOP = 100 };

enum { STEPS_BETWEEN_POLLS = 1024, WORK_BETWEEN_POLLS = 1 << 20 };

struct Inspector {
    Machine *vm;
    const bool *given;
    Debugger *debugger;
    Profile profile;
    uint64_t start, max_work;

    Follower follower;
    bool is_at_full_speed;
    Buffer last_words; /* Has room for the statistics, which a signal handler adds. */
};

enum { STATISTICS_SIZE = 1024 };

/* Formatting a double is not safe in a signal handler. */
static void append_seconds(Buffer *out, const char *before, uint64_t nanoseconds) {
    unsigned long long milliseconds = nanoseconds / 1000000;
    buffer_printf(out, "%s%llu.%03llu s", before, milliseconds / 1000, milliseconds % 1000);
}

/* Allocates nothing if there is room for STATISTICS_SIZE bytes. */
static void append_statistics(Buffer *out, const Inspector *inspector) {
    const Cache *cache = &inspector->vm->cache;
    const NativeCounts *native = native_counts();
    if (native)
        buffer_printf(out, "work: not counted in native code; --report counts it, on the VM\n");
    else
        buffer_printf(out, "work: %llu\n", (unsigned long long)machine_work(inspector->vm));
    append_seconds(out, "time: ", system_clock() - inspector->start);
    append_seconds(out, ", ", system_processor_time());
    buffer_printf(out, " of CPU\n");
    buffer_printf(out, "peak memory: %zu KiB\n", memory_account->peak >> 10);
    buffer_printf(out, "regions translated: %zu\n", cache->traces);
    buffer_printf(out, "instructions translated: %zu, of %zu different ones\n", cache->translated,
                  cache->budget.covered);
    buffer_printf(out, "translated code: %zu KiB\n", cache->bytes >> 10);
    buffer_printf(out, "regions retired: %zu\n", cache->retirements);
    buffer_printf(out, "translations discarded: %zu times\n", cache->flushes);
    buffer_printf(out, "collections: %zu\n", present_collector()->collections);
    if (native)
        buffer_printf(out, "entries to native code: %llu\ninstructions left to the VM: %llu\n",
                      (unsigned long long)native->entries,
                      (unsigned long long)native->steps + machine_work(inspector->vm));
}

static Slice last_words(void *context) {
    Inspector *inspector = context;
    if (inspector->given[RUN_STATS]) append_statistics(&inspector->last_words, inspector);
    return buffer_slice(&inspector->last_words);
}

static void on_interrupted_read(void *context) {
    Inspector *inspector = context;
    if (signals_ending()) machine_stop(inspector->vm, STOP_ABANDONED);
    if (inspector->is_at_full_speed) stop_before_read(inspector->vm, STOP_PAUSED);
    debugger_pause(inspector->debugger);
}

Inspector *inspector_new(Machine *vm, const RunOptions *options, Session *session) {
    Inspector *inspector = memory_allocate(1, sizeof *inspector);
    *inspector = (Inspector){
        .vm = vm, .given = options->given, .max_work = options->max_work, .follower = FOLLOWER_START};
    if (options->given[RUN_DEBUG] || options->given[RUN_TICK])
        inspector->debugger = debugger_new(vm, options, session);
    if (options->given[RUN_STATS]) inspector->start = system_clock();
    messages_append_foreseen(&inspector->last_words, vm);
    VECTOR_RESERVE(inspector->last_words, STATISTICS_SIZE);
    signals_add_last_words(last_words, inspector);
    if (inspector_needs_every_step(inspector)) {
        signals_ask_first(options->given[RUN_DEBUG]);
        streams_on_interrupt(on_interrupted_read, inspector);
    }
    return inspector;
}

/* --stack is among them, to show the stack between two instructions of the source however the run ends. */
bool inspector_needs_every_step(const Inspector *inspector) {
    const bool *given = inspector->given;
    return inspector->debugger || given[RUN_TRACE] || given[RUN_PROFILE] || given[RUN_STACK];
}

static void pad_to(Buffer *line, size_t used, size_t column) {
    buffer_repeat(line, ' ', used < column ? column - used : 1);
}

static void trace_step(Machine *vm) {
    Buffer line = {0}, name = {0};
    append_code_position(&line, vm, vm->pc, false);
    pad_to(&line, line.count, TRACE_INSTRUCTION_COLUMN);
    if (!append_source_name(&name, vm, vm->pc)) listing_append_instruction(&name, vm->module, vm->pc, true);
    size_t used = line.count;
    pad_to(&line, used + visible_append(&line, buffer_slice(&name)), TRACE_STACK_COLUMN);
    VECTOR_FREE(name);
    view_values(&line, vm->stack.base, stack_depth(&vm->stack), TRACED_VALUES);
    VECTOR_PUSH(line, '\n');
    if (messages_need_new_line(vm)) write_standard_error(slice_of("\n"));
    terminal_show(&line);
}

/* Returns when the debugger has no more need of each step. */
static void follow_steps(Machine *vm, void *context) {
    Inspector *inspector = context;
    bool tracing = inspector->given[RUN_TRACE], profiling = inspector->given[RUN_PROFILE];
    bool has_names = vm->module->notes.lists[NOTE_INSTRUCTION].count;

    if (profiling || inspector->debugger || !tracing) follow_every_cell(vm);
    for (unsigned steps = 0, overdue = 0;; steps++) {
        if (steps % STEPS_BETWEEN_POLLS == 0) system_poll();
        const Instruction *instruction = &vm->module->code.items[vm->pc];
        bool begins = begins_source_instruction(&inspector->follower, vm);
        if (signals_interrupted && signals_ending() && (begins || ++overdue > STEPS_TO_STOP))
            machine_stop(vm, STOP_ABANDONED);
        if (machine_work(vm) > inspector->max_work) machine_stop(vm, STOP_ABANDONED);
        if (begins) {
            if (profiling) profile_count(&inspector->profile, vm);
            if (inspector->debugger) debugger_before_step(inspector->debugger);
            if (inspector->debugger && !tracing && !profiling && debugger_lets_go(inspector->debugger))
                return;
        } else if (inspector->debugger && is_inner_mark(vm, vm->pc)) {
            debugger_at_mark(inspector->debugger);
        }
        if (inspector->debugger) debugger_note_instruction(inspector->debugger, instruction);
        if (profiling) profile_follow_calls(&inspector->profile, vm);
        if (tracing && (begins || !has_names)) trace_step(vm);
        vm->meter.fuel--;
        machine_step(vm);
    }
}

/* Until a breakpoint, Ctrl-C or the end. */
static Stop run_at_full_speed(Inspector *inspector) {
    Machine *vm = inspector->vm;
    Stop stop = STOP_PAUSED;
    inspector->is_at_full_speed = vm->rewinds = true;
    for (; stop == STOP_PAUSED && !signals_interrupted && machine_work(vm) <= inspector->max_work;
         system_poll()) {
        vm->deadline = machine_work(vm) + WORK_BETWEEN_POLLS;
        stop = machine_run(vm, run_fast, NULL);
    }
    inspector->is_at_full_speed = false;
    debugger_takes_over(inspector->debugger);
    /* A pause may come in the middle of a source instruction. */
    inspector->follower = stop == STOP_PAUSED && vm->pc
                              ? (Follower){vm->pc - 1, machine_position(vm, vm->pc - 1)}
                              : FOLLOWER_START;
    return stop;
}

void inspector_run(Inspector *inspector) {
    Stop stop;
    do {
        stop = machine_run(inspector->vm, follow_steps, inspector);
        if (stop == STOP_PAUSED) stop = run_at_full_speed(inspector);
    } while (stop == STOP_PAUSED || stop == STOP_TRAPPED);
}

static void append_findings(Buffer *out, Inspector *inspector) {
    Machine *vm = inspector->vm;
    const bool *given = inspector->given;
    bool any = given[RUN_STACK] || given[RUN_PROFILE] || given[RUN_STATS];
    if (any && messages_need_new_line(vm)) VECTOR_PUSH(*out, '\n');
    if (given[RUN_STACK]) view_stacks(out, vm, vm->stop >= STOP_EXHAUSTED ? VALUES_AFTER_LIMIT : SIZE_MAX);
    if (given[RUN_PROFILE]) profile_append(out, &inspector->profile, vm);
    if (given[RUN_STATS]) append_statistics(out, inspector);
}

void inspector_finish(Inspector *inspector) {
    Machine *vm = inspector->vm;
    if (vm->stop == STOP_FAILED) rewind_failed_read(vm);
    Buffer out = {0}, warnings = {0};
    messages_append_foreseen(&warnings, vm);
    if (warnings.count && messages_need_new_line(vm)) VECTOR_PUSH(out, '\n');
    buffer_append(&out, buffer_slice(&warnings));
    VECTOR_FREE(warnings);
    inspector->last_words.count = 0;
    if (!signals_ending()) {
        if (vm->stop != STOP_HALTED) messages_append_failure(&out, vm);
        /* A message ends the line that the output left open. */
        vm->output.mid_line &= !out.count;
        terminal_show(&out);
        if (inspector->debugger) debugger_finish(inspector->debugger);
    }
    append_findings(&out, inspector);
    if (signals_ending()) signals_finish(buffer_slice(&out));
    signals_add_last_words(NULL, NULL);
    terminal_show(&out);
    if (signals_ending()) signals_finish(slice_of(""));
}
