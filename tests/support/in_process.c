#include "tests/support/in_process.h"

#include <stdlib.h>

#include "common/bytecode/ebc.h"
#include "common/command/process.h"
#include "compiler/compile.h"
#include "vm/fast/driver.h"
#include "vm/inspect/view.h"
#include "vm/step.h"

enum {
    MOST_LIMBS = 40,
    MOST_EXPONENT = 300,
    MOST_BYTES = 1 << 20,
    MEMORY_LIMIT = 64 << 20,
    OUTPUT_CAPACITY = 4096
};

bool *handlers_used;

const char test_input[] = "12\n-7\n0x1f\n4611686018427387904\nh\xC3\xA9 \xFF 5-3\n";

/* For what the tests themselves allocate. */
__attribute__((constructor)) static void open_arena(void) {
    process_open_arena();
}

/* esovm.h promises it, and editors search the spans by halving. */
static void require_spans_in_order(const Annotations *annotations) {
    Position reached = {0};
    VECTOR_EACH(span, annotations->list) {
        if (comes_before(span->start, reached) || comes_before(span->end, span->start)) abort();
        reached = span->end;
    }
}

static bool produce(const char *language, Slice text, Dialect dialect, Product product, Buffer *result) {
    Job job = {{.name = "test"}, language_named(language), dialect, .is_language_forced = true};
    Buffer bytes = {0};
    buffer_append(&bytes, text);
    bool accepted = compile_prepare(&job, &bytes) && compile(&job, &product, result);
    if (product.kind == PRODUCT_EXPLANATION) require_spans_in_order(&job.source.annotations);
    source_free(&job.source);
    objects_free_all();
    return accepted;
}

bool compile_text(const char *language, Slice text, Dialect dialect, bool optimise, Buffer *bytecode) {
    return produce(language, text, dialect, (Product){.optimise = optimise, KEEP_POSITIONS, "test"},
                   bytecode);
}

bool convert_text(const char *language, Slice text, const char *target, Dialect dialect, Buffer *converted) {
    return produce(language, text, dialect,
                   (Product){PRODUCT_SOURCE, language_named(target),
                             .keep = dialect.strips ? KEEP_NOTHING : KEEP_POSITIONS},
                   converted);
}

bool explain_text(const char *language, Slice text, Buffer *listing, Buffer *bytecode) {
    produce(language, text, (Dialect){0}, (Product){.kind = PRODUCT_EXPLANATION}, listing);
    return produce(language, text, (Dialect){0}, (Product){.keep = KEEP_SOURCE, "test"}, bytecode);
}

static bool is_huge(Value value) {
    if (!is_object(value) || is_real(value)) return false;
    mpq_srcptr ratio = as_object(value)->ratio;
    return mpz_size(mpq_numref(ratio)) > MOST_LIMBS ||
           (has_kind(value, OBJECT_FRACTION) && mpz_size(mpq_denref(ratio)) > MOST_LIMBS);
}

static void run_within_budget(Machine *vm, void *budget) {
    size_t most_used = memory_account->used + MOST_BYTES;
    for (size_t step = 0; step < *(size_t *)budget && memory_account->used < most_used; step++) {
        Value top = stack_depth(&vm->stack) ? vm->stack.top[-1] : 0;
        bool powers = vm->module->code.items[vm->pc].opcode == OP_POWER;
        if (is_huge(top) || (powers && number_compare(top, small(MOST_EXPONENT)) > 0)) break;
        machine_step(vm);
    }
    machine_stop(vm, STOP_ABANDONED);
}

// NOLINTNEXTLINE(readability-non-const-parameter)
static size_t read_nothing(void *context, char *bytes, size_t capacity) {
    (void)context, (void)bytes, (void)capacity;
    return 0;
}

static void collect_output(Output *output) {
    buffer_append(output->context, (Slice){output->bytes, output->count});
    output_empty(output);
}

static Outcome run(Module *module, EngineKind engine, size_t budget) {
    Buffer output = {0};
    Program program = program_prepare(module);
    Machine *vm = machine_new(&program, OUTPUT_CAPACITY);
    input_add(&vm->input, slice_of(test_input));
    vm->input.read = read_nothing;
    vm->output.drain = collect_output;
    vm->output.context = &output;
    if (engine == ENGINE_EAGER) machine_stress(vm, "collector translator");
    if (engine == ENGINE_RATIONED) machine_stress(vm, "translator rationing");
    vm->cache.handlers_used = handlers_used;
    memory_account->limit = memory_account->used + MEMORY_LIMIT;
    Stop stop = machine_run(vm,
                            engine == ENGINE_PLAIN     ? run_within_budget
                            : engine == ENGINE_STEPPED ? run_plain
                                                       : run_fast,
                            &budget);

    memory_account->limit = NO_MEMORY_LIMIT;
    Outcome outcome = {.decided = stop == STOP_HALTED || stop == STOP_FAILED,
                       .succeeded = stop == STOP_HALTED};
    const Cache *cache = &vm->cache;
    outcome.counts = (Counts){module_size(module) + vm->paths.forgotten,
                              cache->budget.covered,
                              cache->translated,
                              cache->traces,
                              cache->bytes,
                              cache->retirements,
                              cache->flushes,
                              machine_work(vm),
                              vm->cache.budget.misses};
    Position position = stop == STOP_FAILED ? machine_position(vm, vm->pc) : (Position){0};
    if (stop == STOP_FAILED) rewind_failed_read(vm);
    buffer_printf(&outcome.summary, "status %d at %u:%u", stop, position.line, position.column);
    for (size_t frame = 0;
         position.line && module->notes.lists[NOTE_SUBROUTINE].count && frame < machine_call_depth(vm);
         frame++) {
        Position call = machine_position(vm, machine_caller(vm, frame));
        buffer_printf(&outcome.summary, " from %u:%u", call.line, call.column);
    }
    buffer_printf(&outcome.summary, ": %s\n", buffer_string(&vm->message));
    buffer_append(&outcome.summary, buffer_slice(&output));
    if (stop == STOP_HALTED) view_stacks(&outcome.stack, vm, SHORT_RUN);
    return outcome;
}

static Buffer copy_of(Buffer text) {
    Buffer copy = {0};
    buffer_append(&copy, buffer_slice(&text));
    return copy;
}

Outcome execute(Slice bytecode, EngineKind engine, size_t budget) {
    MemoryAccount *outer = memory_account;
    Arena arena;
    arena_open(&arena, NO_MEMORY_LIMIT);
    arena.memory.last_resort = outer->last_resort;
    memory_account = &arena.memory;
    Module module = {0};
    Buffer problem = {0};
    Outcome outcome = ebc_read(bytecode, &module, &problem) ? run(&module, engine, budget) : (Outcome){0};

    memory_account = outer;
    outcome.summary = copy_of(outcome.summary);
    outcome.stack = copy_of(outcome.stack);
    arena_close(&arena);
    return outcome;
}

void outcome_free(Outcome *outcome) {
    VECTOR_FREE(outcome->summary);
    VECTOR_FREE(outcome->stack);
}

bool runs_alike(Slice reference, Slice other, size_t budget, Outcome *expected, Buffer *difference) {
    *expected = execute(reference, ENGINE_PLAIN, budget);
    buffer_append(&expected->summary, buffer_slice(&expected->stack));
    for (EngineKind engine = ENGINE_FAST;
         expected->decided && engine <= ENGINE_RATIONED && !difference->count; engine++) {
        Outcome actual = execute(other, engine, budget);
        buffer_append(&actual.summary, buffer_slice(&actual.stack));
        if (!slices_equal(buffer_slice(&expected->summary), buffer_slice(&actual.summary)))
            buffer_printf(difference, "plainly:\n%.2000s\non engine %d:\n%.2000s\n",
                          buffer_string(&expected->summary), engine, buffer_string(&actual.summary));
        expected->counts.traces += actual.counts.traces;
        outcome_free(&actual);
    }
    outcome_free(expected);
    return !difference->count;
}
