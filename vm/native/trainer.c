#include "vm/native/trainer.h"

#include "common/codebox/survey.h"
#include "vm/step.h"

static void begin(Machine *vm, Trainer *trainer) {
    Training *training = &trainer->training;
    if (vm->box) {
        Survey survey = survey_codebox(&vm->paths, training->landings.items, training->landings.count);
        trainer->size = module_size(vm->module);
        vm->pc = survey.start != NONE ? survey.start : machine_enter_site(vm, 0);
        vm->cache.staleness = FRESH;
    } else {
        trainer->size = module_size(vm->module);
    }
    while (training->tallies.count < trainer->size) VECTOR_PUSH(training->tallies, (Tally){0});
    trainer->has_begun = true;
}

static void note_address(const Heap *heap, Tally *tally, Value address) {
    if (!is_small(address) || index_of(address, HEAP_OFFSET) < heap->dense_size) return;
    if (word_map_probe(&heap->pages, address & ~HEAP_IN_PAGE)->value)
        tally->in_page++;
    else
        tally->in_stray++;
}

static void note_value(Training *training, uint64_t cell, uint64_t end, Value value) {
    if (cell < end && !is_narrow(value)) training->is_wide[cell] = true;
}

static void note_operands(const Machine *vm, Training *training, Tally *tally,
                          const Instruction *instruction) {
    const Value *top = vm->stack.top;
    if (instruction->opcode == OP_SET)
        note_value(training, (uint64_t)FIRST_REGISTER_CELL + instruction->a, CELL_COUNT, top[-1]);
    if (instruction->opcode == OP_LOAD) note_address(&vm->heap, tally, top[-1]);
    if (instruction->opcode != OP_STORE) return;
    note_address(&vm->heap, tally, top[-2]);
    note_value(training, index_of(top[-2], HEAP_OFFSET), FIRST_REGISTER_CELL, top[-1]);
}

static void step_computed_jump(Machine *vm, Trainer *trainer, const Instruction *jump) {
    uint64_t x = index_of(vm->stack.top[-2], 0), y = index_of(vm->stack.top[-1], 0);
    uint32_t from = vm->pc < trainer->size ? vm->pc : NONE;
    Landing landing = {(uint16_t)x, (uint16_t)y, vm->box->sites.items[jump->a].direction};
    machine_step(vm);
    if ((x | y) > UINT16_MAX) return;
    Training *training = &trainer->training;
    VECTOR_RESERVE(training->jumps, 1);
    Entry *entry = table_find_or_add(&trainer->jumps,
                                     (Key){small(from), small((int64_t)(x << 16 | y)), landing.direction});
    if (!entry->value) {
        VECTOR_PUSH(training->jumps,
                    (JumpTally){from, vm->pc < trainer->size ? vm->pc : NONE, .landing = landing});
        entry->value = small((int64_t)training->jumps.count);
    }
    training->jumps.items[small_integer(entry->value) - 1].runs++;
}

void run_training(Machine *vm, void *context) {
    Trainer *trainer = context;
    if (!trainer->has_begun) begin(vm, trainer);
    if (vm->deferral.owed && !machine_pay_and_step(vm, vm->deadline - MIN(machine_work(vm), vm->deadline)))
        return;
    for (Tally unwanted = {0}; machine_work(vm) < vm->deadline;) {
        if (vm->cache.staleness == ALL_DROPPED) trainer->size = 0;
        const Instruction *instruction = &vm->module->code.items[vm->pc];
        Tally *tally = vm->pc < trainer->size ? &trainer->training.tallies.items[vm->pc] : &unwanted;
        bool has_operands = stack_depth(&vm->stack) >= (size_t)opcode_info[instruction->opcode].needs;
        tally->runs++;
        trainer->training.unsurveyed_runs += tally == &unwanted;
        vm->meter.fuel--;
        if (has_operands) note_operands(vm, &trainer->training, tally, instruction);
        if (has_operands && instruction->opcode == OP_BOX_JUMP) {
            step_computed_jump(vm, trainer, instruction);
            tally->jumps += vm->pc >= trainer->size;
        } else {
            tally->jumps += machine_step(vm);
        }
    }
}
