/* The loop's variables, and how a handler reads its words. Only loop.c includes this, through handlers.h: it
 * inlines each function once for every variant, with constants for where the operands are, so all that is
 * left of one is a few instructions. */
#pragma once

#include "vm/fast/slow.h"

/* Their address never escapes, so they live in the processor's registers. */
typedef struct {
    Word *ip;
    char *sp;
    Value accumulator;
    double float_accumulator;
    Machine *vm;
    int64_t fuel;
    bool may_call, must_call; /* See REFUSES_CALL. */
} Core;

/* clang takes minutes over one function with all the handlers, and merges their jumps. So there each is a
 * function, which ends in a tail call of the next. Not every browser has tail calls. */
#if defined __clang__ && (defined __x86_64__ || defined __aarch64__) && !defined HANDLERS_APART
#if __has_attribute(musttail)
#define TAIL_CALLS
#endif
#endif

/* A function that may make a call saves registers on every path. So with tail calls each operation has a
 * quick handler, which makes no call. Where it would, it stores nothing more, and a slow twin does the
 * operation from its start. */
#ifdef TAIL_CALLS
#define REFUSES_CALL(core) (!(core)->may_call && ((core)->must_call = true))
#define HAS_REFUSED(core) ((core)->must_call)
#else
#define REFUSES_CALL(core) false
#define HAS_REFUSED(core) false
#endif

/* A sanitizer takes many minutes over one function that holds a copy of each for every variant. */
#ifdef HANDLERS_APART
#define INLINE static __attribute__((noinline))
#else
#define INLINE static inline __attribute__((always_inline))
#endif

/* A handler takes its operands, its extras and its destination in that order, and returns whether it jumped.
 */
#define HANDLER(action)                                                                                   \
    INLINE bool do_##action(Core *core, __attribute__((unused)) Where a, __attribute__((unused)) Where b, \
                            __attribute__((unused)) Where to)

#define EXTRAS(action) ((Extras_##action *)take_words(core, WORDS_IN(Extras_##action)))

INLINE void take_state(Core *core) {
    core->sp = (char *)core->vm->stack.top;
    core->fuel = core->vm->meter.fuel;
}

INLINE void give_state(const Core *core) {
    core->vm->stack.top = (Value *)core->sp;
    core->vm->meter.fuel = core->fuel;
}

INLINE Word *take_words(Core *core, size_t count) {
    core->ip += count;
    return core->ip - count;
}

INLINE Value *locate(const Core *core, Where where, const Word *word) {
    if (where != IN_MEMORY) return where == IN_SLOT ? (Value *)(core->sp + word->number) : word->cell;
    return word->number & 1 ? (Value *)(core->sp + (word->number - 1)) : word->cell;
}

INLINE Value operand(Core *core, Where where) {
    if (where == IN_NOTHING) return 0;
    if (where == IN_ACCUMULATOR) return core->accumulator;
    const Word *word = take_words(core, 1);
    return where == IN_IMMEDIATE ? word->value : *locate(core, where, word);
}

/* The bits that could show the operand not to be small. */
INLINE Value tag(Value value, Where where) {
    return where == IN_IMMEDIATE ? 0 : value;
}

INLINE bool any_not_small(Value x, Where a, Value y, Where b) {
    return UNLIKELY(!both_small(tag(x, a), tag(y, b)));
}

INLINE bool result(Core *core, Where to, Value value) {
    core->accumulator = value;
    if (to > IN_ACCUMULATOR && !HAS_REFUSED(core)) *locate(core, to, take_words(core, 1)) = value;
    return false;
}

/* Follows every call. No floating-point register survives a call, and the translator keeps
 * nothing in the float accumulator across one. Saying so keeps the compiler from moving it to memory for
 * good. */
INLINE Value called(Core *core, Value value) {
    core->float_accumulator = 0;
    return value;
}

INLINE Value charged(Core *core, Value value) {
    core->fuel = core->vm->meter.fuel;
    return called(core, value);
}

/* The value of a call that may count work, or end the run. The handler has stored nothing before it. */
#define SLOW_CALL(core, ...) \
    (REFUSES_CALL(core) ? 0 : ((core)->vm->meter.fuel = (core)->fuel, charged(core, (__VA_ARGS__))))

INLINE Value slowly(Core *core, int64_t opcode, Value x, Value y) {
    return SLOW_CALL(core, slow_compute(core->vm, core->sp, core->ip, (unsigned)opcode, x, y));
}

INLINE bool jump_if(Core *core, const Jump *jump, bool condition) {
    if (LIKELY(!condition)) return false;
    core->fuel -= jump->work;
    core->ip = jump->target;
    return true;
}
