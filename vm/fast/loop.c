/* Every handler ends in its own indirect jump, which gives each its own history in the branch predictor. */
#include "vm/fast/loop.h"

#include "vm/fast/handlers.h"

typedef struct {
    Shape first, second;
    const void *label;
} Variant;

#define AT_N IN_NOTHING
#define AT_A IN_ACCUMULATOR
#define AT_S IN_SLOT
#define AT_C IN_CELL
#define AT_I IN_IMMEDIATE
#define SHAPE_OF(action, a, b, to) SHAPE(DO_##action, AT_##a, AT_##b, AT_##to)
#define RUN(action, a, b, to) (core.ip++, do_##action(&core, AT_##a, AT_##b, AT_##to))
#define DISPATCH()              \
    do {                        \
        goto *core.ip->handler; \
    } while (0)

/* The labels can be named only inside the loop, which publishes them when called with no machine. */
static const Variant *all_variants;

Word *loop_run(Machine *vm, Word *root) {
    static const Variant variants[] = {
#define ONE(action, a, b, to) {SHAPE_OF(action, a, b, to), 0, &&action##_##a##b##to},
#define TWO(action, a, b, to, next, c, d, then) \
    {SHAPE_OF(action, a, b, to), SHAPE_OF(next, c, d, then), &&action##_##a##b##to##_##next##_##c##d##then},
#include "vm/fast/variants.def"
#undef ONE
#undef TWO
        {SHAPE_OF(leave, N, N, N), 0, &&leave},
        {0},
    };
    if (!vm) {
        all_variants = variants;
        return NULL;
    }
    Core core = {root, (char *)vm->stack.top, .vm = vm, .dense = vm->heap.dense,
                 .dense_size = vm->heap.dense_size};
    DISPATCH();

#define ONE(action, a, b, to)                                    \
    action##_##a##b##to : if (RUN(action, a, b, to)) DISPATCH(); \
    DISPATCH();
#define TWO(action, a, b, to, next, c, d, then)                                          \
    action##_##a##b##to##_##next##_##c##d##then : if (RUN(action, a, b, to)) DISPATCH(); \
    if (RUN(next, c, d, then)) DISPATCH();                                               \
    DISPATCH();
#include "vm/fast/variants.def"

leave:
    vm->stack.top = (Value *)core.sp;
    return core.ip;
}

enum { INDEX_BITS = 13, INDEX_SIZE = 1 << INDEX_BITS };

/* A hash table of positions in the list of variants, counted from 1. */
static uint16_t variant_index[INDEX_SIZE];

static uint16_t *index_entry(Shape first, Shape second) {
    for (uint32_t at = ((uint32_t)first << 16 | second) * 0x9E3779B1U >> (32 - INDEX_BITS);; at++) {
        uint16_t *entry = &variant_index[at % INDEX_SIZE];
        if (!*entry || (all_variants[*entry - 1].first == first && all_variants[*entry - 1].second == second))
            return entry;
    }
}

const void *loop_handler(Shape first, Shape second) {
    if (!all_variants) {
        loop_run(NULL, NULL);
        for (uint16_t i = 0; all_variants[i].label; i++)
            *index_entry(all_variants[i].first, all_variants[i].second) = i + 1;
    }
    uint16_t position = *index_entry(first, second);
    return position ? all_variants[position - 1].label : NULL;
}

size_t loop_position(Shape first, Shape second) {
    return *index_entry(first, second);
}

size_t loop_pair_count(void) {
    loop_handler(0, 0);
    size_t count = 0;
    for (const Variant *variant = all_variants; variant->label; variant++) count += variant->second != 0;
    return count;
}

void loop_make_stub(Word stub[ENTER_OTHERWISE]) {
    stub[0].handler = loop_handler(SHAPE_OF(leave, N, N, N), 0);
    stub[ENTER_LEAST].number = UNBOUNDED;
    stub[ENTER_SPAN].number = 0;
}
