/* The state of a running program. */
#pragma once

#include <setjmp.h>

#include "common/codebox/paths.h"
#include "common/numbers/number.h"
#include "vm/fast/cache.h"
#include "vm/heap.h"
#include "vm/input.h"
#include "vm/stack.h"

typedef struct {
    uint32_t *top, *start, *end;
} Calls;

/* What the specification allows, and authors seldom mean. */
typedef enum { WARNING_END_WRITTEN, WARNING_PADDING_QUOTED } Warning;

typedef struct Machine {
    Stack stack;
    Calls calls;
    Heap heap;
    Value *registers;
    double *floats;
    size_t register_count, float_count;
    uint32_t pc;
    uint64_t work; /* In the slices that have ended. */
    int64_t fuel;  /* The work left in this slice of the fast engine, in about bytecode instructions. */

    Module *module;
    Codebox *box;
    Paths paths;
    Random random;
    bool integers_only; /* No instruction can make a double or a fraction. */
    Cache cache;

    void (*on_warning)(struct Machine *vm, const char *message); /* May be NULL. */
    unsigned warnings_given;

    /* How the run ended. */
    jmp_buf escape;
    Status status;
    Buffer message;

    Output output;
    Input input;
} Machine;

/* The machine adds to the module's code, but the module stays the caller's. */
Machine *machine_new(Module *module, int input, int output);
void machine_free(Machine *vm);

/* For the tests: "collector" collects after every allocation, "translator" translates at first sight, and
 * "thrift" starts with no credit for copying code and takes samples often. */
void machine_stress(Machine *vm, const char *what);

/* Calls `engine`, which runs the program until it halts, fails or runs out of memory, and flushes the
 * output. Only one machine runs at a time. */
Status machine_run(Machine *vm, void (*engine)(Machine *, void *), void *context);

_Noreturn void machine_stop(Machine *vm, Status status);

/* Ends the run with an error at `pc`. */
_Noreturn void machine_fail(Machine *vm, const char *format, ...) PRINTF_LIKE(2);

/* Gives the warning, about `pc`, unless it has been given already. */
void machine_warn(Machine *vm, Warning warning);

Position machine_position(const Machine *vm, uint32_t pc);

/* `stack_end` bounds the part of the stack that is in use, and `pending` is one more root. */
void machine_collect(Machine *vm, const Value *stack_end, Value pending);

void machine_grow_calls(Machine *vm);

static inline void machine_push_return(Machine *vm, uint32_t address) {
    if (UNLIKELY(vm->calls.top == vm->calls.end)) machine_grow_calls(vm);
    *vm->calls.top++ = address;
}
