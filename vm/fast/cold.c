/* A large program runs much of its code only a few times, so this too must be quick. It knows the commonest
 * instructions on small integers, and leaves all else to machine_step. */
#include "vm/fast/cold.h"

#include "vm/step.h"

/* Code with no jump is counted at the first push after every other multiple of this, since it may have many
 * ways in. Less would find it hot sooner, and cut it into more traces. */
enum { STRAIGHT_RUN = 256 };

static uintptr_t fence_after(const Instruction *code, uint32_t pc) {
    return (uintptr_t)code + (pc / STRAIGHT_RUN + 2) * (uintptr_t)STRAIGHT_RUN * sizeof *code;
}

/* One that only leads elsewhere would be one more hop for every trace that joins it. */
static bool is_worth_a_root(const Instruction *start, uint8_t heat) {
    return start->opcode != OP_BOX_CONTINUE || heat == ROOTED;
}

#define NEXT() goto *(&&other + labels[(++at)->opcode]) // NOLINT(bugprone-macro-parentheses)
#define REQUIRE(condition) \
    if (UNLIKELY(!(condition))) goto other
#define HAS(count) (top - base >= (count))
#define TWO_SMALL() (HAS(2) && both_small(top[-2], top[-1]))
#define TWO_NATURAL() (HAS(2) && !((top[-2] | top[-1]) & NOT_NATURAL) && top[-1])
#define PUSH(value)                  \
    REQUIRE(top <= vm->stack.limit); \
    result = (value);                \
    *top++ = result;                 \
    NEXT()
#define BINARY(value)  \
    top[-2] = (value); \
    top--;             \
    NEXT()
#define BRANCH(condition)                 \
    REQUIRE(HAS(1) && is_small(top[-1])); \
    top--;                                \
    if (condition) goto jump;             \
    target = (uint32_t)(at - code) + 1;   \
    goto arrive
#define LABEL(opcode, label) [OP_##opcode] = (int)(&&label - &&other) // NOLINT(bugprone-macro-parentheses)

void run_cold(Machine *vm) {
    static const int labels[OPCODE_COUNT] = {
        LABEL(PUSH, push),
        LABEL(DUP, dup),
        LABEL(SWAP, swap),
        LABEL(DROP, drop),
        LABEL(COPY, copy),
        LABEL(SLIDE, slide),
        LABEL(NEED, need),
        LABEL(PAD, need),
        LABEL(GET, get),
        LABEL(SET, set),
        LABEL(LOAD, load),
        LABEL(STORE, store),
        LABEL(ADD, add),
        LABEL(SUB, subtract),
        LABEL(MUL, multiply),
        LABEL(DIV_TRUNC, quotient),
        LABEL(DIV_FLOOR, quotient),
        LABEL(DIV_EUCLID, quotient),
        LABEL(MOD_TRUNC, remainder),
        LABEL(MOD_FLOOR, remainder),
        LABEL(MOD_EUCLID, remainder),
        LABEL(FLOOR, whole),
        LABEL(EQUAL, equal),
        LABEL(LESS, less),
        LABEL(GREATER, greater),
        LABEL(JUMP, jump),
        LABEL(JUMP_IF_ZERO, if_zero),
        LABEL(JUMP_IF_NOT_ZERO, if_not_zero),
        LABEL(JUMP_IF_NEGATIVE, if_negative),
        LABEL(CALL, call),
        LABEL(RETURN, go_back),
        LABEL(JUMP_TABLE, table),
        LABEL(BOX_CONTINUE, go_on),
    };
    Cache *cache = &vm->cache;
    const Instruction *code = vm->module->code.items, *start = code + vm->pc, *at = start;
    Value *top = vm->stack.top, *base = vm->stack.base, result, *cell;
    uint32_t target;
    uintptr_t fence =
        cache->cold_fence ? (uintptr_t)code + cache->cold_fence * sizeof *code : fence_after(code, vm->pc);
    cache->cold_fence = 0;
    /* The head of a loop makes the best root, so an address that is reached forwards must be hotter. */
    const unsigned hot = cache_may_grow(cache) ? cache->budget.hot : WARMEST, hotter = MIN(2 * hot, WARMEST);
    goto *(&&other + labels[at->opcode]);

push:
    if (UNLIKELY((uintptr_t)at >= fence)) goto straight_on;
    PUSH(at->value);
dup:
    REQUIRE(HAS(1));
    PUSH(top[-1]);
copy:
    REQUIRE((uint64_t)(top - base) > at->count);
    PUSH(*(top - 1 - at->count));
get:
    PUSH(vm->registers[at->a]);
swap:
    REQUIRE(HAS(2));
    SWAP(top[-1], top[-2]);
    NEXT();
drop:
    REQUIRE(HAS(1));
    top--;
    NEXT();
slide:
    REQUIRE((uint64_t)(top - base) > at->count);
    result = top[-1];
    top -= at->count;
    top[-1] = result;
    NEXT();
need:
    REQUIRE((uint64_t)(top - base) >= at->count);
    NEXT();
set:
    REQUIRE(HAS(1));
    vm->registers[at->a] = *--top;
    NEXT();
load:
    REQUIRE(HAS(1) && (cell = heap_cell(&vm->heap, top[-1])));
    top[-1] = *cell;
    vm->meter.fuel -= vm->load_price;
    NEXT();
store:
    REQUIRE(HAS(2) && (cell = heap_cell(&vm->heap, top[-2])));
    *cell = top[-1];
    top -= 2;
    NEXT();

add:
    REQUIRE(TWO_SMALL() && !__builtin_add_overflow(top[-2], top[-1], &result));
    BINARY(result);
subtract:
    REQUIRE(TWO_SMALL() && !__builtin_sub_overflow(top[-2], top[-1], &result));
    BINARY(result);
multiply:
    REQUIRE(TWO_SMALL() && !product_overflows(top[-2], small_integer(top[-1]), &result));
    BINARY(result);
quotient:
    REQUIRE(TWO_NATURAL());
    BINARY(natural_quotient(top[-2], top[-1]));
remainder:
    REQUIRE(TWO_NATURAL());
    BINARY(natural_remainder(top[-2], top[-1]));
whole:
    REQUIRE(HAS(1) && is_small(top[-1]));
    NEXT();
equal:
    REQUIRE(TWO_SMALL());
    BINARY(small(top[-2] == top[-1]));
less:
    REQUIRE(TWO_SMALL());
    BINARY(small(top[-2] < top[-1]));
greater:
    REQUIRE(TWO_SMALL());
    BINARY(small(top[-2] > top[-1]));

if_zero:
    BRANCH(*top == 0);
if_not_zero:
    BRANCH(*top != 0);
if_negative:
    BRANCH(*top < 0);
table:
    REQUIRE(HAS(1) && index_of(top[-1], 0) < at->a);
    target = at[1 + index_of(*--top, 0)].a;
    goto arrive;
go_on:
    target = vm->paths.by_site.items[at->a].entry;
    REQUIRE(target != NONE);
    goto arrive;
go_back:
    REQUIRE(vm->calls.top != vm->calls.start);
    target = *--vm->calls.top;
    goto arrive;
call:
    REQUIRE(vm->calls.top != vm->calls.end);
    *vm->calls.top++ = (uint32_t)(at - code) + 1;
jump:
    target = at->a;
    goto arrive;
straight_on:
    target = (uint32_t)(at-- - code);
arrive:
    vm->meter.fuel -= at - start + 1;
    if (cache->heat[target] < WARMEST) cache->heat[target]++;
    start = code + target;
    if (cache->heat[target] > (start <= at ? hot : hotter) && is_worth_a_root(start, cache->heat[target])) {
        vm->stack.top = top;
        vm->pc = target;
        return;
    }
    at = start;
    fence = fence_after(code, target);
    if (LIKELY(vm->meter.fuel >= 0)) goto *(&&other + labels[at->opcode]);
pause:
    vm->stack.top = top;
    vm->pc = target;
    cache->cold_fence = (uint32_t)((fence - (uintptr_t)code) / sizeof *code);
    return;

other:
    vm->stack.top = top;
    vm->pc = (uint32_t)(at - code);
    bool branches = has_label(at->opcode), is_box = uses_codebox(at->opcode);
    uint32_t size = module_size(vm->module);
    vm->meter.fuel -= at - start + 1;
    start = at + 1;
    branches |= machine_step(vm);
    if (is_box && (cache->staleness || module_size(vm->module) != size || vm->module->code.items != code))
        return;
    top = vm->stack.top;
    base = vm->stack.base;
    target = vm->pc;
    if (branches) goto arrive;
    if (vm->meter.fuel < 0) goto pause;
    NEXT();
}
