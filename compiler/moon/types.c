/* A forward data-flow analysis over blocks, with a set of types for each variable.
 *
 * Most variables are made once, before the first flag or jump, and have one type from then on. Only the
 * others need a set in every block. To keep time and memory linear, that table has a budget; a variable
 * beyond it may have any type at any time, and is tested as the program runs. */
#include "compiler/moon/types.h"

enum {
    ANY_TYPE = MADE_TYPES | 1 << TYPE_UNMADE,
    BUDGET_PER_INSTRUCTION = 64,
    FREE_BUDGET = 1 << 24,
    PASSES = 16
};

typedef struct {
    const MoonProgram *program;
    Arrival *arrivals;
    Indexes starts;     /* By block, and one more for the end. Block 0 is the target of no jump. */
    uint32_t *block_of; /* By instruction, for those that start one. */
    Indexes changing;   /* The variables whose type can change after block 0. */
    size_t tracked;     /* So many of those have a column in `entries`. */
    bool *untracked;    /* By variable. */
    Types *entries;     /* A row for each block. */
    Types *now;         /* By variable. */
    bool *seen, *queued;
    Indexes queue;
} Inference;

Type moon_type_of_literals(const MoonInstruction *instruction) {
    Types fits = instruction->operands[0].fits;
    return fits ? (Type)__builtin_ctz(fits) : TYPE_CHR;
}

Types moon_working_types(const MoonInstruction *instruction, const Types operands[2]) {
    Types working = MADE_TYPES;
    for (size_t i = 0; i < 2; i++) working &= operands[i] ? operands[i] : instruction->operands[i].fits;
    if (!operands[0] && !operands[1]) working &= (Types)(1 << moon_type_of_literals(instruction));
    return working;
}

static void find_blocks(Inference *inference) {
    const MoonProgram *program = inference->program;
    bool *changes = memory_allocate(program->variables.list.count, sizeof *changes);
    VECTOR_PUSH(inference->starts, 0);
    /* The carry comes first, so that it is the last to lose its column. */
    changes[CARRY] = true;
    VECTOR_PUSH(inference->changing, CARRY);
    for (uint32_t at = 0; at < program->code.count; at++) {
        const MoonInstruction *instruction = &program->code.items[at];
        if (instruction->command == MOON_FLG || (at && moon_jumps(instruction[-1].command))) {
            inference->block_of[at] = (uint32_t)inference->starts.count;
            VECTOR_PUSH(inference->starts, at);
        }
        if (instruction->command != MOON_VAR || inference->starts.count == 1 || changes[instruction->target])
            continue;
        changes[instruction->target] = true;
        VECTOR_PUSH(inference->changing, instruction->target);
    }
    VECTOR_PUSH(inference->starts, (uint32_t)program->code.count);
    memory_free(changes);
}

static void flow_into(Inference *inference, uint32_t block) {
    if (block + 1 == inference->starts.count) return;
    Types *entry = &inference->entries[block * inference->tracked];
    bool grew = !inference->seen[block];
    for (size_t i = 0; i < inference->tracked; i++) {
        Types types = inference->now[inference->changing.items[i]];
        grew |= (types & ~entry[i]) != 0;
        entry[i] |= types;
    }
    if (grew && !inference->queued[block]) VECTOR_PUSH(inference->queue, block);
    inference->queued[block] |= grew;
    inference->seen[block] = true;
}

/* Returns false if the instruction is sure to fail. */
static bool apply(Inference *inference, uint32_t at) {
    const MoonInstruction *instruction = &inference->program->code.items[at];
    Arrival *arrival = &inference->arrivals[at];
    arrival->reached = true;
    for (size_t i = 0; i < 2; i++) {
        uint32_t variable = instruction->operands[i].variable;
        arrival->operands[i] = variable == NONE                 ? 0
                               : inference->untracked[variable] ? ANY_TYPE
                                                                : inference->now[variable];
    }
    Types working = moon_working_types(instruction, arrival->operands);
    if (!working) return false;
    for (size_t i = 0; i < 2; i++)
        if (arrival->operands[i]) inference->now[instruction->operands[i].variable] = working;
    if (instruction->target != NONE)
        inference->now[instruction->target] =
            instruction->command == MOON_VAR ? (Types)(1 << instruction->type) : working;
    return true;
}

static void run_block(Inference *inference, uint32_t block) {
    const MoonProgram *program = inference->program;
    for (size_t i = 0; block && i < inference->tracked; i++)
        inference->now[inference->changing.items[i]] = inference->entries[block * inference->tracked + i];
    for (uint32_t at = inference->starts.items[block]; at < inference->starts.items[block + 1]; at++) {
        const MoonInstruction *instruction = &program->code.items[at];
        if (!apply(inference, at)) return;
        uint32_t place =
            moon_jumps(instruction->command) ? program->flag_places.items[instruction->flag] : NONE;
        if (place != NONE) flow_into(inference, inference->block_of[place]);
        if (instruction->command == MOON_GTO) return;
    }
    flow_into(inference, block + 1);
}

/* Returns false if the work exceeded the budget. */
static bool infer(Inference *inference, size_t tracked, size_t budget) {
    size_t blocks = inference->starts.count, variables = inference->program->variables.list.count, work = 0;
    inference->tracked = tracked;
    for (size_t i = tracked; i < inference->changing.count; i++)
        inference->untracked[inference->changing.items[i]] = true;
    inference->entries = memory_allocate(blocks, tracked);
    inference->seen = memory_allocate(blocks, sizeof(bool));
    inference->queued = memory_allocate(blocks, sizeof(bool));
    memset(inference->now, 1 << TYPE_UNMADE, variables);

    /* First in, first out: a block then waits for most of what flows into it. */
    inference->queue.count = 0;
    VECTOR_PUSH(inference->queue, 0);
    for (size_t next = 0; next < inference->queue.count && work <= budget; next++) {
        uint32_t block = inference->queue.items[next];
        inference->queued[block] = false;
        run_block(inference, block);
        work += tracked + BUDGET_PER_INSTRUCTION *
                              (size_t)(inference->starts.items[block + 1] - inference->starts.items[block]);
    }
    memory_free(inference->entries);
    memory_free(inference->seen);
    memory_free(inference->queued);
    return work <= budget;
}

Arrival *moon_infer_types(const MoonProgram *program) {
    size_t count = program->code.count, variables = program->variables.list.count;
    Inference inference = {program, memory_allocate(count, sizeof(Arrival)),
                           .block_of = memory_allocate(count, sizeof(uint32_t)),
                           .untracked = memory_allocate(variables, sizeof(bool)),
                           .now = memory_allocate(variables, sizeof(Types))};
    find_blocks(&inference);
    size_t budget = FREE_BUDGET + BUDGET_PER_INSTRUCTION * count;
    /* With the carry alone, no block can run more than once for each type. */
    if (!infer(&inference, MIN(inference.changing.count, budget / inference.starts.count), PASSES * budget))
        infer(&inference, 1, SIZE_MAX);
    VECTOR_FREE(inference.starts);
    VECTOR_FREE(inference.changing);
    VECTOR_FREE(inference.queue);
    memory_free(inference.block_of);
    memory_free(inference.untracked);
    memory_free(inference.now);
    return inference.arrivals;
}
