#include "vm/inspect/inspect.h"

#include <sys/resource.h>
#include <time.h>

#include "common/listing.h"
#include "common/terminal.h"
#include "vm/inspect/debugger.h"
#include "vm/inspect/profile.h"
#include "vm/inspect/view.h"
#include "vm/step.h"

enum { TRACED_VALUES = 6, TRACE_INSTRUCTION_COLUMN = 12, TRACE_STACK_COLUMN = 40 };

struct Inspector {
    Machine *vm;
    const bool *given;
    Debugger *debugger;
    Profile profile;
    struct timespec start;

    /* The instruction run last, which tells where one source instruction ends and the next begins. */
    uint32_t last_pc;
    Position last_position;
};

Inspector *inspector_new(Machine *vm, const RunOptions *options) {
    Inspector *inspector = memory_allocate(1, sizeof *inspector);
    *inspector = (Inspector){.vm = vm, .given = options->given, .last_pc = NONE};
    if (options->given[RUN_DEBUG] || options->given[RUN_TICK])
        inspector->debugger = debugger_new(vm, options);
    if (options->given[RUN_STATS]) clock_gettime(CLOCK_MONOTONIC, &inspector->start);
    return inspector;
}

/* --stack is among them because translated code that fails does not rebuild the stack. */
bool inspector_needs_every_step(const Inspector *inspector) {
    const bool *given = inspector->given;
    return inspector->debugger || given[RUN_TRACE] || given[RUN_PROFILE] || given[RUN_STACK];
}

static void pad_to(Buffer *line, size_t column) {
    buffer_repeat(line, ' ', line->count < column ? column - line->count : 1);
}

static void trace_step(Machine *vm) {
    Buffer line = {0};
    Position position = machine_position(vm, vm->pc);
    if (position.line)
        buffer_printf(&line, "%u:%u", position.line, position.column);
    else
        buffer_printf(&line, "L%u", vm->pc);
    pad_to(&line, TRACE_INSTRUCTION_COLUMN);
    listing_append_instruction(&line, vm->module, vm->pc, true);
    pad_to(&line, TRACE_STACK_COLUMN);
    view_values(&line, vm->stack.base, stack_depth(&vm->stack), TRACED_VALUES);
    VECTOR_PUSH(line, '\n');
    output_flush(&vm->output);
    terminal_show(&line);
}

/* Whether the instruction at `pc` is the first of a source instruction. Without positions, each is. */
static bool begins_source_instruction(Inspector *inspector, const Instruction *instruction) {
    const Machine *vm = inspector->vm;
    Position position = machine_position(vm, vm->pc);
    if (vm->box && instruction->opcode != OP_NOP) return false;
    bool begins = vm->box || !vm->module->has_positions || vm->pc <= inspector->last_pc ||
                  !same_position(position, inspector->last_position);
    inspector->last_pc = vm->pc;
    inspector->last_position = position;
    return begins && (position.line || !vm->module->has_positions);
}

void run_inspected(Machine *vm, void *context) {
    Inspector *inspector = context;
    bool tracing = inspector->given[RUN_TRACE], profiling = inspector->given[RUN_PROFILE];
    if (!tracing && !profiling && !inspector->debugger) run_plain(vm, NULL);

    /* The file's code has no trace of spaces and arrows. Lower it again, with a nop to begin each cell. */
    if (vm->box && (profiling || inspector->debugger)) {
        paths_drop_all(&vm->paths);
        vm->paths.every_cell = true;
        vm->pc = machine_enter_site(vm, 0);
    }
    for (;;) {
        const Instruction *instruction = &vm->module->code.items[vm->pc];
        if (begins_source_instruction(inspector, instruction)) {
            if (profiling) profile_count(&inspector->profile, vm);
            if (inspector->debugger) debugger_before_step(inspector->debugger);
        }
        if (inspector->debugger) debugger_note_instruction(inspector->debugger, instruction);
        if (tracing) trace_step(vm);
        machine_step(vm);
    }
}

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static void append_statistics(Buffer *out, const Inspector *inspector) {
    struct timespec now;
    struct rusage usage;
    clock_gettime(CLOCK_MONOTONIC, &now);
    getrusage(RUSAGE_SELF, &usage);
    const Cache *cache = &inspector->vm->cache;
    double elapsed = (double)(now.tv_sec - inspector->start.tv_sec) +
                     (double)(now.tv_nsec - inspector->start.tv_nsec) / 1e9;
    buffer_printf(out, "time: %.3f s, %.3f s of CPU\n", elapsed,
                  seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime));
    buffer_printf(out, "peak memory: %zu KiB\n", memory_account.peak >> 10);
    buffer_printf(out, "regions translated: %zu\n", cache->traces);
    buffer_printf(out, "translations discarded: %zu times\n", cache->flushes);
    buffer_printf(out, "collections: %zu\n", collector.collections);
}

void inspector_finish(Inspector *inspector) {
    Machine *vm = inspector->vm;
    if (inspector->debugger) debugger_finish(inspector->debugger);
    Buffer out = {0};
    if (inspector->given[RUN_STACK] && vm->status != STATUS_LIMIT) view_stacks(&out, vm, SIZE_MAX);
    if (inspector->given[RUN_PROFILE]) profile_append(&out, &inspector->profile, vm);
    if (inspector->given[RUN_STATS]) append_statistics(&out, inspector);
    terminal_show(&out);
    table_free(&inspector->profile.counts);
    memory_free(inspector);
}
