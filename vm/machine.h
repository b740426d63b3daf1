/* The state of a running program. */
#pragma once

#include <setjmp.h>

#include "common/codebox/paths.h"
#include "common/numbers/work.h"
#include "vm/fast/cache.h"
#include "vm/heap.h"
#include "vm/input.h"
#include "vm/stack.h"

typedef struct {
    uint32_t *top, *start, *end;
} Calls;

/* What the specification allows, and authors seldom mean. */
typedef enum { WARNING_END_WRITTEN, WARNING_PADDING_QUOTED, WARNING_LINE_MISREAD, WARNING_COUNT } Warning;

/* Why a run has returned. It can go on after the first three. */
typedef enum {
    STOP_PAUSED,  /* At its deadline, or when it was interrupted. */
    STOP_WAITING, /* For input. */
    STOP_TRAPPED, /* At a breakpoint. */
    STOP_HALTED,
    STOP_FAILED,    /* `message` says why, and `pc` where. */
    STOP_EXHAUSTED, /* `exhaustion` says of what. */
    STOP_OUTPUT_FULL,
    STOP_ABANDONED, /* By its owner. */
} Stop;

/* What stands in for an instruction at a breakpoint. A halt in a file has no operand. */
#define TRAP ((Instruction){OP_HALT, .a = 1})

/* A long operation that is put off until it has been paid for, which may take many runs. */
typedef struct {
    Value *top; /* Of the stack as the instruction began, while it can still be taken back. Otherwise NULL. */
    uint64_t owed; /* If not 0, the instruction at `pc` waits for this much more. */
    bool is_paid;
} Deferral;

/* A module that is ready to run. Machines on any threads can share one that has no codebox. */
typedef struct {
    Module *module;
    size_t register_count, float_count;
    bool integers_only, makes_fractions;
    size_t largest_constant; /* In limbs. */
} Program;

Program program_prepare(Module *module);

typedef struct Machine {
    Stack stack;
    Calls calls;
    Heap heap;
    Value *registers;
    double *floats;
    size_t register_count, float_count;
    uint32_t pc;

    /* The loop keeps the fuel in a register, and puts it here for each slow path. */
    Meter meter;
    int64_t load_price;      /* Of a load from the heap or the codebox, beyond its instruction. */
    uint64_t deadline;       /* The fast engine pauses soon after this much work, */
    atomic_bool interrupted; /* or after this is set. */
    Deferral deferral;

    Module *module;
    Codebox *box;
    Paths paths;
    Random random;
    bool integers_only; /* No instruction can make a double or a fraction. */
    bool makes_fractions;
    Cache cache;

    /* A failed instruction leaves the state as it found it. Translated code does so only if it `rewinds`, and
     * even then not for the errors that only hand-written bytecode, or a fraction beyond any double, can
     * cause. */
    bool rewinds, is_torn;

    void (*on_warning)(struct Machine *vm, const char *message); /* May be NULL. */
    unsigned warnings_given;

    jmp_buf *escape; /* It is on the C stack, since Windows needs it more aligned than our blocks are. */
    Stop stop;
    Exhaustion exhaustion;
    Buffer message;

    Input input;
    Output output; /* Its bytes follow. */
} Machine;

/* It lasts as long as the present arena. The owner then sets `input.read` and `output.drain`. */
Machine *machine_new(const Program *program, size_t output_capacity);

static inline uint64_t machine_work(const Machine *vm) {
    return meter_total(&vm->meter);
}

/* For an owner that will pause the machine, or tell its work. It then puts off each long operation until its
 * deadline allows for it, keeps those out of translated code, and rewinds. Call it before the first run. */
void machine_allow_pauses(Machine *vm, const Program *program);

/* For the tests: "collector" collects after every allocation, "translator" translates at first sight, and
 * "rationing" starts with no duplication budget and takes samples often. */
void machine_stress(Machine *vm, const char *what);

typedef void Engine(Machine *vm, void *context);

/* Calls the engine, which pauses by returning, and flushes the output. */
Stop machine_run(Machine *vm, Engine *engine, void *context);

_Noreturn void machine_stop(Machine *vm, Stop stop);

/* Ends the run with an error at `pc`. */
_Noreturn void machine_fail(Machine *vm, const char *format, ...) PRINTF_LIKE(2);

/* Gives the warning, about `pc`, unless it has been given already. */
void machine_warn(Machine *vm, Warning warning);

Position machine_position(const Machine *vm, uint32_t pc);

/* `stack_end` bounds the part of the stack that is in use, and `pending` is one more root. */
void machine_collect(Machine *vm, const Value *stack_end, Value pending);

static inline size_t machine_call_depth(const Machine *vm) {
    return (size_t)(vm->calls.top - vm->calls.start);
}

/* The address of a call that has not returned, the innermost being 0. */
static inline uint32_t machine_caller(const Machine *vm, size_t frame) {
    return *(vm->calls.top - 1 - frame) - 1;
}

void machine_grow_calls(Machine *vm);

static inline void machine_push_return(Machine *vm, uint32_t address) {
    if (UNLIKELY(vm->calls.top == vm->calls.end)) machine_grow_calls(vm);
    *vm->calls.top++ = address;
}

/* These fill the first stack. The first returns NULL, or why not, in words to follow the numeral. */
const char *machine_push_number(Machine *vm, Slice numeral);
void machine_push_text(Machine *vm, Slice text);
void machine_push_stored(Machine *vm, const StoredList *list);
