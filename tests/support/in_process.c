#include "tests/support/in_process.h"

#include <sys/mman.h>
#include <unistd.h>

#include "common/bytecode/ebc.h"
#include "common/command/file.h"
#include "compiler/compile.h"
#include "compiler/decode.h"
#include "vm/fast/driver.h"
#include "vm/inspect/view.h"
#include "vm/step.h"

enum { MOST_LIMBS = 40, MOST_EXPONENT = 300, MOST_BYTES = 1 << 20, MEMORY_LIMIT = 64 << 20 };

bool *handlers_used;

static const char input_text[] = "12\n-7\n0x1f\n4611686018427387904\nh\xC3\xA9 \xFF 5-3\n";

static bool open_job(Job *job, const char *language, Slice text, Dialect dialect) {
    *job = (Job){{.name = "test", .silent = true}, language_named(language), .dialect = dialect};
    if (decode_obstacle(text, job->language->family->controls_are_code)) return false;
    Buffer bytes = {0};
    buffer_append(&bytes, text);
    decode_source(&job->source, &bytes);
    return true;
}

static bool close_job(Job *job) {
    source_free(&job->source);
    objects_free_all();
    return !job->source.errors;
}

bool compile_text(const char *language, Slice text, Dialect dialect, bool optimise, Buffer *bytecode) {
    Job job;
    if (!open_job(&job, language, text, dialect)) return false;
    Module module = {0};
    if (compile(&job, (Finish){optimise, KEEP_POSITIONS, "test"}, &module)) ebc_write(bytecode, &module);
    module_free(&module);
    return close_job(&job);
}

bool convert_text(const char *language, Slice text, const char *target, uint64_t seed, Buffer *converted) {
    Job job;
    if (!open_job(&job, language, text, (Dialect){.seed = seed})) return false;
    job.language->family->convert(&job, language_named(target)->form, converted);
    return close_job(&job);
}

static bool is_huge(Value value) {
    if (!is_object(value) || is_real(value)) return false;
    mpq_srcptr ratio = as_object(value)->ratio;
    return mpz_size(mpq_numref(ratio)) > MOST_LIMBS ||
           (has_kind(value, OBJECT_FRACTION) && mpz_size(mpq_denref(ratio)) > MOST_LIMBS);
}

static void run_within_budget(Machine *vm, void *budget) {
    size_t most_used = memory_account.used + MOST_BYTES;
    for (size_t step = 0; step < *(size_t *)budget && memory_account.used < most_used; step++) {
        Value top = stack_depth(&vm->stack) ? vm->stack.top[-1] : 0;
        bool powers = vm->module->code.items[vm->pc].opcode == OP_POWER;
        if (is_huge(top) || (powers && number_compare(top, small(MOST_EXPONENT)) > 0)) break;
        machine_step(vm);
    }
    machine_stop(vm, STATUS_LIMIT);
}

static int file_holding(Slice contents) {
    int descriptor = memfd_create("test", MFD_CLOEXEC);
    if (descriptor < 0 || !file_write_all(descriptor, contents))
        fatal(STATUS_USAGE, "cannot make a file in memory");
    lseek(descriptor, 0, SEEK_SET);
    return descriptor;
}

static Outcome run(Module *module, Engine engine, size_t budget) {
    int input = file_holding(slice_of(input_text)), output = file_holding(slice_of(""));
    Machine *vm = machine_new(module, input, output);
    if (engine == ENGINE_EAGER) machine_stress(vm, "collector translator");
    if (engine == ENGINE_THRIFTY) machine_stress(vm, "translator thrift");
    vm->cache.handlers_used = handlers_used;
    memory_account.limit = memory_account.used + MEMORY_LIMIT;
    Status status = machine_run(vm,
                                engine == ENGINE_PLAIN     ? run_within_budget
                                : engine == ENGINE_STEPPED ? run_plain
                                                           : run_fast,
                                &budget);

    Outcome outcome = {.decided = status != STATUS_LIMIT, .succeeded = status == STATUS_SUCCESS};
    const Cache *cache = &vm->cache;
    outcome.counts = (Counts){module_size(module) + vm->paths.forgotten,
                              cache->budget.covered,
                              cache->translated,
                              cache->traces,
                              cache->bytes,
                              cache->retirements,
                              cache->flushes,
                              vm->work,
                              vm->cache.budget.misses};
    Position position = status == STATUS_PROGRAM ? machine_position(vm, vm->pc) : (Position){0};
    buffer_printf(&outcome.summary, "status %d at %u:%u: %s\n", status, position.line, position.column,
                  buffer_string(&vm->message));
    lseek(output, 0, SEEK_SET);
    file_read(output, "the output", &outcome.summary, MEMORY_LIMIT);
    if (status == STATUS_SUCCESS) view_stacks(&outcome.stack, vm, SHORT_RUN);
    machine_free(vm);
    close(input);
    close(output);
    return outcome;
}

Outcome execute(Slice bytecode, Engine engine, size_t budget) {
    Module module = {0};
    Buffer problem = {0};
    Outcome outcome = {0};
    if (ebc_read(bytecode, &module, &problem)) outcome = run(&module, engine, budget);
    VECTOR_FREE(problem);
    module_free(&module);
    objects_free_all();
    return outcome;
}

void outcome_free(Outcome *outcome) {
    VECTOR_FREE(outcome->summary);
    VECTOR_FREE(outcome->stack);
}

bool runs_alike(Slice reference, Slice other, size_t budget, Outcome *expected, Buffer *difference) {
    *expected = execute(reference, ENGINE_PLAIN, budget);
    buffer_append(&expected->summary, buffer_slice(&expected->stack));
    for (Engine engine = ENGINE_FAST; expected->decided && engine <= ENGINE_THRIFTY && !difference->count;
         engine++) {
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
