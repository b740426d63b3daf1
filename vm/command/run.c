#include "vm/command/run.h"

#include "common/command/terminal.h"

enum { OUTPUT_CAPACITY = 1 << 16 };

static void fill_stack(Machine *vm, const RunOptions *options) {
    if (!options->given[RUN_VALUE] && !options->given[RUN_STRING]) {
        machine_push_stored(vm, &vm->module->stored);
        return;
    }
    if (vm->module->language.has_no_stack)
        usage_error("this program has no stack to fill; give it its values as input");
    VECTOR_EACH(setting, options->settings) {
        if (setting->option == RUN_STRING) machine_push_text(vm, slice_of(setting->value));
        const char *refusal =
            setting->option == RUN_VALUE ? machine_push_number(vm, slice_of(setting->value)) : NULL;
        if (refusal) usage_error("-v %s%s", setting->value, refusal);
    }
}

Machine *run_prepare(const Program *program, const RunOptions *options) {
    Machine *vm = machine_new(program, OUTPUT_CAPACITY);
    vm->random.state = options->seed;
    if (options->given[RUN_MAX_WORK]) vm->deadline = options->max_work + 1;
    vm->output.most = options->max_output;
    output_empty(&vm->output);
    machine_stress(vm, environment("ESOVM_STRESS"));
    fill_stack(vm, options);
    return vm;
}

RunStatus run_conclude(Machine *vm, const RunOptions *options) {
    /* A machine pauses a little past its deadline, and may have ended meanwhile. */
    bool is_overworked = machine_work(vm) > options->max_work;
    if (!is_overworked && vm->stop == STOP_HALTED) return ENDED_OK;
    if (!is_overworked && vm->stop == STOP_FAILED) return ENDED_ERROR;
    Buffer *message = &vm->message;
    message->count = 0;
    if (is_overworked) {
        vm->stop = STOP_ABANDONED;
        buffer_printf(message, "work limit of %llu reached (--max-work)",
                      (unsigned long long)options->max_work);
        return ENDED_WORK_LIMIT;
    }
    if (vm->stop == STOP_OUTPUT_FULL) {
        buffer_printf(message, "output limit of %llu bytes reached (--max-output)",
                      (unsigned long long)options->max_output);
        return ENDED_OUTPUT_LIMIT;
    }
    if (vm->stop != STOP_EXHAUSTED) return ENDED_INTERRUPTED;
    if (vm->exhaustion == EXHAUSTED_LIMIT)
        buffer_printf(message, "memory limit of %g MiB reached (--max-memory)",
                      (double)options->max_memory / (1 << 20));
    else
        buffer_printf(message, "%s", exhaustion_message(vm->exhaustion));
    return ENDED_MEMORY_LIMIT;
}

Figures run_measure(const Machine *vm, uint64_t start_time) {
    return (Figures){vm ? machine_work(vm) : 0, system_clock() - start_time, memory_account->peak,
                     vm ? output_total(&vm->output) : 0};
}

Whereabouts run_fault(const Machine *vm) {
    Document document = module_document(vm->module);
    return document_origin(&document, machine_position(vm, vm->pc));
}
