#include "vm/native/engine.h"

#include "common/codebox/survey.h"
#include "vm/fast/driver.h"
#include "vm/native/assumptions.h"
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
    /* A scan of the heap may follow, which must be a small part of the time. */
    uint64_t work = MAX(backoff_turn(), is_any(program->assumptions.heap) ? 0 : heap_bytes(&vm->heap));
    do {
        vm->deadline = machine_work(vm) + work;
        run_fast(vm, NULL);
        work = EXTRA_TURN;
    } while (!is_covered(program, vm->pc));
}

/* Code that runs only once, such as a program's data, is stepped at no charge. It cannot be longer than the
 * program. */
static void take_turns(Machine *vm, const NativeProgram *program, const EntryTable *table) {
    const Assumptions *assumptions = &program->assumptions;
    uint32_t free_steps = vm->box ? 0 : table->size;
    backoff_resume();
    for (bool must_step = false, has_sound_heap = true; table->open;) {
        uint32_t entry = !must_step && vm->pc < table->size ? table->by_address[vm->pc] : 0;
        const NativeFunction *function = entry || must_step ? NULL : entries_function_at(table, vm);
        bool may_enter = has_sound_heap && (entry || function);
        if (!may_enter && free_steps) {
            free_steps--;
        } else if (!backoff_charge(may_enter ? ENTRY_COST + assumptions->variable_count : STEP_COST)) {
            give_turn(vm, program);
            has_sound_heap = heap_is_in_bounds(vm, assumptions);
            backoff_resume();
            must_step = false;
            continue;
        }
        if (may_enter && variables_are_in_bounds(vm, assumptions)) {
            counts.entries++;
            must_step = entry ? services_run_region(entry) : services_run_function(function);
        } else {
            counts.steps++;
            has_sound_heap &= !is_about_to_leave_bounds(vm, assumptions);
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
    if ((program->entry_count || program->function_count) &&
        (!vm->box || survey_hash(vm->module) == program->code_hash) &&
        heap_flatten(&vm->heap, program->assumptions.flat_cells)) {
        const EntryTable *table = entries_open(vm, program);
        services_connect(vm, program, table);
        take_turns(vm, program, table);
    }
    vm->deadline = UINT64_MAX;
    run_fast(vm, NULL);
}
