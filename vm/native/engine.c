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

static bool has_narrow_cells(const Machine *vm, const NativeProgram *program) {
    Value all = 0;
    for (const uint16_t *cell = program->narrow_cells; cell < program->narrow_cells + program->narrow_count;
         cell++)
        all |=
            *cell < FIRST_REGISTER_CELL ? vm->heap.dense[*cell] : vm->registers[*cell - FIRST_REGISTER_CELL];
    return is_narrow(all);
}

static void take_turns(Machine *vm, const NativeProgram *program, const EntryTable *table) {
    backoff_resume();
    for (bool must_step = false; table->open;) {
        uint32_t entry = !must_step && vm->pc < table->size ? table->by_address[vm->pc] : 0;
        const NativeFunction *function = entry || must_step ? NULL : entries_function_at(table, vm);
        bool may_enter = entry || function;
        if (!backoff_charge(may_enter ? ENTRY_COST + program->narrow_count / CELLS_PER_COST : STEP_COST)) {
            give_turn(vm, program);
            must_step = false;
        } else if (may_enter && has_narrow_cells(vm, program)) {
            counts.entries++;
            must_step = entry ? services_run_region(entry) : services_run_function(function);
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
        Survey survey = survey_codebox(&vm->paths, program->landings, program->landing_count);
        vm->pc = survey.start != NONE ? survey.start : machine_enter_site(vm, 0);
        VECTOR_FREE(survey.landings);
        vm->meter.fuel = 0; /* So that --stats shows only what the program left to the VM. */
    }
    if ((program->entry_count || program->function_count) &&
        (!vm->box || survey_hash(vm->module) == program->code_hash)) {
        const EntryTable *table = entries_open(vm, program);
        services_connect(vm, program, table->by_address);
        take_turns(vm, program, table);
    }
    vm->deadline = UINT64_MAX;
    run_fast(vm, NULL);
}
