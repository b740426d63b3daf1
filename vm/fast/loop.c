/* Every handler ends in its own indirect jump, which gives each its own history in the branch predictor.
 * Handlers are labels in one function, or with TAIL_CALLS functions of their own. */
#include "vm/fast/loop.h"

#include "vm/fast/handlers.h"

typedef struct Variant {
    Shape first, second;
    const void *label;
} Variant;

#define AT_N IN_NOTHING
#define AT_A IN_ACCUMULATOR
#define AT_S IN_SLOT
#define AT_C IN_CELL
#define AT_I IN_IMMEDIATE
#define AT_M IN_MEMORY
#define SHAPE_OF(action, a, b, to) SHAPE(DO_##action, AT_##a, AT_##b, AT_##to)
/* Every cycle passes a root, which is the place to stop. If that is overdue, a side trace's exit will do. */
INLINE bool stop_if_possible(Core *core) {
    Cache *cache = &core->vm->cache;
    if (core->ip[-1].pc == SIDE_TRACE && core->fuel <= cache->overdue) core->ip = core->ip[-2].stub;
    return core->ip[-1].pc < SIDE_TRACE && rest_at(core, core->ip[-1].pc);
}

INLINE Exit *exit_taken(const Core *core) {
    give_state(core);
    return core->ip == &core->vm->cache.rest[1] ? NULL : (Exit *)((char *)core->ip - offsetof(Exit, stub));
}

#define RUN(action, a, b, to)                                                 \
    core.ip++;                                                                \
    if (do_##action(&core, AT_##a, AT_##b, AT_##to) && !HAS_REFUSED(&core)) { \
        if (UNLIKELY(core.fuel < 0)) STOP();                                  \
        DISPATCH();                                                           \
    }

#ifdef TAIL_CALLS
#include "vm/fast/tail_calls.h"
#else
#define STOP() goto out_of_fuel
#define DISPATCH() goto *core.ip->handler // NOLINT(bugprone-macro-parentheses)
#define ADDRESS_OF(name) &&name           // NOLINT(bugprone-macro-parentheses)
#endif

/* Labels can be named only inside the loop, which gives out their list when called with no machine. */
static const void *run(Machine *vm, EntryGuard *root) {
    static const Variant variants[] = {
#define ONE(action, a, b, to) {SHAPE_OF(action, a, b, to), 0, ADDRESS_OF(action##_##a##b##to)},
#define TWO(action, a, b, to, next, c, d, then)              \
    {SHAPE_OF(action, a, b, to), SHAPE_OF(next, c, d, then), \
     ADDRESS_OF(action##_##a##b##to##_##next##_##c##d##then)},
#include "vm/fast/variants.def"
#undef ONE
#undef TWO
        {BARE_SHAPE(DO_leave), 0, ADDRESS_OF(leave)},
        {0},
    };
    _Static_assert(2 * COUNT_OF(variants) < MOST_HANDLERS, "the index of handlers must stay half empty");
    if (!vm) return variants;
    Core core = {&root->enter, .vm = vm};
    take_state(&core);
#ifdef TAIL_CALLS
    return ((Handler *)core.ip->handler)(ARGUMENTS);
#else
    DISPATCH();

#define ONE(action, a, b, to) action##_##a##b##to : RUN(action, a, b, to) DISPATCH();
#define TWO(action, a, b, to, next, c, d, then) \
    action##_##a##b##to##_##next##_##c##d##then : RUN(action, a, b, to) RUN(next, c, d, then) DISPATCH();
#include "vm/fast/variants.def"

out_of_fuel:
    /* Unless this falls into `leave`, gcc 12 adds instructions to half of the handlers. */
    if (!stop_if_possible(&core)) DISPATCH();
leave:
    return exit_taken(&core);
#endif
}

Exit *loop_run(Machine *vm, EntryGuard *root) {
    return (Exit *)run(vm, root);
}

static size_t probe(const Handlers *handlers, Shape first, Shape second) {
    for (uint32_t at = ((uint32_t)first << 16 | second) * 0x9E3779B1U >> (32 - HANDLER_INDEX_BITS);; at++) {
        size_t position = handlers->positions[at % MOST_HANDLERS];
        if (!position) return at % MOST_HANDLERS;
        const Variant *variant = &handlers->variants[position - 1];
        if (variant->first == first && variant->second == second) return at % MOST_HANDLERS;
    }
}

void handlers_init(Handlers *handlers) {
    *handlers = (Handlers){.variants = run(NULL, NULL)};
    for (const Variant *variant = handlers->variants; variant->label; variant++) {
        handlers->positions[probe(handlers, variant->first, variant->second)] =
            (uint16_t)(variant - handlers->variants + 1);
        handlers->pair_count += variant->second != 0;
    }
}

size_t handlers_position(const Handlers *handlers, Shape first, Shape second) {
    return handlers->positions[probe(handlers, first, second)];
}

const void *handlers_find(const Handlers *handlers, Shape first, Shape second) {
    size_t position = handlers_position(handlers, first, second);
    return position ? handlers->variants[position - 1].label : NULL;
}
