/* The handlers as functions, each of which ends in a tail call of the next. Only loop.c includes this. */
#pragma once

#define PARAMETERS Word *ip, void *sp, Value accumulator, double float_accumulator, Machine *vm, int64_t fuel
#define ARGUMENTS core.ip, core.sp, core.accumulator, core.float_accumulator, core.vm, core.fuel

typedef const void *Handler(PARAMETERS);

#define GO_TO(handler) __attribute__((musttail)) return (handler)(ARGUMENTS)
#define STOP() GO_TO(at_out_of_fuel)
#define DISPATCH() GO_TO((Handler *)core.ip->handler)
#define ADDRESS_OF(name) at_##name

#define DEFINE(name, may_call, ...)                                                      \
    static __attribute__((noinline)) const void *name(PARAMETERS) {                      \
        Core core = {ip, sp, accumulator, float_accumulator, vm, fuel, may_call, false}; \
        __VA_ARGS__;                                                                     \
    }

#define RUN_QUICKLY(action, a, b, to)          \
    {                                          \
        Core before = core;                    \
        RUN(action, a, b, to)                  \
        if (UNLIKELY(core.must_call)) {        \
            core = before;                     \
            GO_TO(slow_##action##_##a##b##to); \
        }                                      \
    }

DEFINE(at_out_of_fuel, true, stop_if_possible(&core); DISPATCH())
DEFINE(at_leave, true, return exit_taken(&core))

#define ONE(action, a, b, to)                                                  \
    DEFINE(slow_##action##_##a##b##to, true, RUN(action, a, b, to) DISPATCH()) \
    DEFINE(at_##action##_##a##b##to, false, RUN_QUICKLY(action, a, b, to) DISPATCH())
#define TWO(action, a, b, to, next, c, d, then)                     \
    DEFINE(at_##action##_##a##b##to##_##next##_##c##d##then, false, \
           RUN_QUICKLY(action, a, b, to) RUN_QUICKLY(next, c, d, then) DISPATCH())
#include "vm/fast/variants.def"
#undef ONE
#undef TWO
