/* A lower bound on the stack's depth at each instruction, by two passes of data flow. The first finds the
 * least that the stack grows from each place to its procedure's return, which lets the second step over a
 * call. */
#include "compiler/fflt/fflt.h"

/* A bound that still falls after EXACT_SWEEPS goes straight to its floor. After MOST_SWEEPS, nothing is
 * known. */
enum { EXACT_SWEEPS = 8, MOST_SWEEPS = 64 };

typedef struct {
    const FfltProgram *program;
    int64_t *gains, *depths; /* By instruction, and one more for the end. */
    bool widens, has_changed;
} Flow;

typedef struct {
    int64_t needs, gain;
} Effect;

static Effect effect_of(const FfltInstruction *instruction) {
    int64_t count = MIN(MAX(number_saturate(instruction->number), 0), UNREACHED - 2);
    switch (instruction->command) {
    case FFLT_PUSH: return (Effect){0, 1};
    case FFLT_COPY: return (Effect){count + 1, 1};
    case FFLT_SLIDE: return (Effect){1, -count};
    case FFLT_DUPLICATE: return (Effect){1, 1};
    case FFLT_SWAP: return (Effect){2, 0};
    case FFLT_RETRIEVE: return (Effect){1, 0};
    case FFLT_STORE: return (Effect){2, -2};
    case FFLT_ADD ... FFLT_MODULO: return (Effect){2, -1};
    case FFLT_JUMP_IF_ZERO:
    case FFLT_JUMP_IF_NEGATIVE:
    case FFLT_DISCARD:
    case FFLT_WRITE_CHARACTER ... FFLT_READ_NUMBER: return (Effect){1, -1};
    default: return (Effect){0, 0};
    }
}

static int64_t sum(int64_t a, int64_t b) {
    return a == UNREACHED || b == UNREACHED     ? UNREACHED
           : a == -UNREACHED || b == -UNREACHED ? -UNREACHED
                                                : MIN(MAX(a + b, -UNREACHED), UNREACHED - 1);
}

static void lower_bound(Flow *flow, int64_t *bound, int64_t value, int64_t floor) {
    value = MAX(value, floor);
    if (value >= *bound) return;
    *bound = flow->widens && *bound != UNREACHED ? floor : value;
    flow->has_changed = true;
}

/* The end stands for no place, since nothing comes of getting there. */
static size_t target_of(const FfltProgram *program, const FfltInstruction *instruction) {
    bool jumps = fflt_has_label(instruction->command) && instruction->command != FFLT_MARK;
    return jumps ? MIN(program->marks.items[instruction->label], program->code.count) : program->code.count;
}

static void sweep_gains(Flow *flow) {
    for (size_t at = flow->program->code.count; at-- > 0;) {
        const FfltInstruction *instruction = &flow->program->code.items[at];
        FfltCommand command = instruction->command;
        int64_t there = flow->gains[target_of(flow->program, instruction)];
        int64_t next = command == FFLT_RETURN ? 0 : fflt_goes_on(command) ? flow->gains[at + 1] : UNREACHED;
        lower_bound(flow, &flow->gains[at],
                    command == FFLT_CALL ? sum(there, next)
                                         : sum(effect_of(instruction).gain, MIN(there, next)),
                    -UNREACHED);
    }
}

static void sweep_depths(Flow *flow) {
    for (size_t at = 0; at < flow->program->code.count; at++) {
        const FfltInstruction *instruction = &flow->program->code.items[at];
        size_t target = target_of(flow->program, instruction);
        Effect effect = effect_of(instruction);
        int64_t after = sum(MAX(flow->depths[at], effect.needs), effect.gain);
        if (instruction->command == FFLT_SLIDE) after = MAX(after, 1);
        lower_bound(flow, &flow->depths[target], after, 0);
        if (instruction->command == FFLT_CALL) after = sum(after, flow->gains[target]);
        if (fflt_goes_on(instruction->command)) lower_bound(flow, &flow->depths[at + 1], after, 0);
    }
}

static bool settle(Flow *flow, void (*sweep)(Flow *)) {
    for (int count = 0; count < MOST_SWEEPS; count++) {
        flow->widens = count >= EXACT_SWEEPS;
        flow->has_changed = false;
        sweep(flow);
        if (!flow->has_changed) return true;
    }
    return false;
}

int64_t *fflt_least_depths(const FfltProgram *program) {
    size_t count = program->code.count + 1;
    Flow flow = {program, memory_allocate(count, sizeof(int64_t)),
                 .depths = memory_allocate(count, sizeof(int64_t))};
    for (size_t at = 0; at < count; at++) flow.gains[at] = flow.depths[at] = UNREACHED;
    flow.depths[0] = 0;
    if (!settle(&flow, sweep_gains) || !settle(&flow, sweep_depths))
        memset(flow.depths, 0, count * sizeof *flow.depths);
    memory_free(flow.gains);
    return flow.depths;
}
