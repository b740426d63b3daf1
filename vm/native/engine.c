#include "vm/native/engine.h"

#include "common/codebox/survey.h"
#include "vm/fast/driver.h"
#include "vm/native/backoff.h"
#include "vm/native/entries.h"
#include "vm/native/services.h"
#include "vm/step.h"

static NativeCounts counts;
static bool was_used;

const NativeCounts *native_counts(void) {
    return was_used ? &counts : NULL;
}

static bool is_covered(const NativeProgram *program, uint32_t address) {
    const uint32_t *range = program->covered;
    while (range[1] && range[1] <= address) range += 2;
    return range[1] && range[0] <= address;
}

/* A pause costs the VM nothing, but stepping on from one loses its place in a trace. So it keeps its turn
 * until it pauses where there is native code. */
static void give_turn(Machine *vm, const NativeProgram *program) {
    enum { EXTRA_TURN = 1 << 20 };
    uint64_t work = backoff_turn();
    do {
        vm->deadline = machine_work(vm) + work;
        run_fast(vm, NULL);
        work = EXTRA_TURN;
    } while (!is_covered(program, vm->pc));
    backoff_resume();
}

static void take_turns(Machine *vm, const NativeProgram *program, const EntryTable *table) {
    backoff_resume();
    for (bool must_step = false; table->open;) {
        uint32_t entry = !must_step && vm->pc < table->size ? table->by_address[vm->pc] : 0;
        if (!backoff_charge(entry ? ENTRY_COST : STEP_COST)) {
            give_turn(vm, program);
            must_step = false;
        } else if (entry) {
            counts.entries++;
            services_publish();
            must_step = services_collect(program->entries[entry - 1].region(entry));
        } else {
            counts.steps++;
            machine_step(vm);
            must_step = false;
        }
    }
}

void run_native(Machine *vm, void *context) {
    const NativeProgram *program = context;
    was_used = true;
    if (vm->box && program->entry_count) {
        Survey survey = survey_codebox(&vm->paths);
        vm->pc = survey.start != NONE ? survey.start : machine_enter_site(vm, 0);
        VECTOR_FREE(survey.landings);
        vm->meter.fuel = 0; /* So that --stats shows only what the program left to the VM. */
    }
    if (program->entry_count && (!vm->box || survey_hash(vm->module) == program->code_hash)) {
        const EntryTable *table = entries_open(vm, program);
        services_connect(vm, program, table->by_address);
        take_turns(vm, program, table);
    }
    vm->deadline = UINT64_MAX;
    run_fast(vm, NULL);
}
