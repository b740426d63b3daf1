/* The heap, the codebox and the stack, each against the plainest model of it. */
#include <criterion/criterion.h>

#include "common/number.h"
#include "vm/heap.h"
#include "vm/stack.h"

enum { CELLS = 60000 };

/* Distinct places: runs up and down, scatter near and far, and big integers. */
static Value place_for(int64_t i) {
    switch (i % 6) {
    case 0: return small(i / 6 * 5);
    case 1: return small((1 << 24) - i);
    case 2: return small(100000 + i * 37);
    case 3: return small(-i);
    case 4: return small(i * 1000003 + (1 << 25));
    default: return number_multiply(small(SMALL_MAX), small(i));
    }
}

Test(heap, keeps_every_cell_as_they_move_between_tiers) {
    Heap heap;
    heap_init(&heap);
    for (int64_t i = 0; i < CELLS; i++) heap_store(&heap, place_for(i), small(i + 1));
    for (int64_t i = 0; i < CELLS; i++) cr_assert_eq(heap_load(&heap, place_for(i)), small(i + 1));
    cr_expect_eq(heap_load(&heap, small(1)), 0);
    cr_expect(heap.moved && heap.pages.count && heap.strays.count && heap.far.count, "a tier went untested");
    Values addresses = {0};
    heap_list(&heap, &addresses);
    cr_expect_eq(addresses.count, CELLS);
    VECTOR_FREE(addresses);
    heap_free(&heap);
}

Test(codebox, keeps_every_cell_as_windows_widen) {
    Codebox *box = codebox_new(0, 1);
    codebox_add_row(box, 0);
    for (int64_t i = 0; i < CELLS; i++) {
        *codebox_claim(box, place_for(i), small(-1)).value = small(i + 1);
        *codebox_claim(box, small(-2 - i % 3), place_for(i + CELLS)).value = small(-i);
    }
    for (int64_t i = 0; i < CELLS; i++) {
        cr_assert_eq(codebox_get(box, place_for(i), small(-1)), small(i + 1));
        cr_assert_eq(codebox_get(box, small(-2 - i % 3), place_for(i + CELLS)), small(-i));
    }
    codebox_free(box);
}

Test(storage, doubling_addresses_do_not_double_the_memory) {
    Heap heap;
    heap_init(&heap);
    Codebox *box = codebox_new(0, 1);
    size_t before = memory_account.used;
    for (int power = 0; power < 62; power++) {
        heap_store(&heap, small(1LL << power), small(1));
        codebox_claim(box, small(1LL << power), 0);
        codebox_claim(box, 0, small(1LL << power));
    }
    cr_expect_lt(memory_account.used, before + (32 << 20));
    codebox_free(box);
    heap_free(&heap);
}

Test(stack, moves_at_either_end_match_an_array) {
    enum { DEPTH = 50 };
    Stack stack;
    stack_init(&stack);
    Value model[DEPTH];
    for (int i = 0; i < DEPTH; i++) stack_push(&stack, model[i] = small(i));
    Random random = {3};
    for (int step = 0; step < 100000; step++) {
        size_t index = random_up_to(&random, step % 7 ? 2 : DEPTH - 1);
        bool taking = step / 20000 % 2;
        stack_reserve(&stack, 1);
        (taking ? stack_move_to_top : stack_move_from_top)(&stack, index);
        for (size_t i = index; taking && i < DEPTH - 1; i++) SWAP(model[i], model[i + 1]);
        for (size_t i = DEPTH - 1; !taking && i > index; i--) SWAP(model[i], model[i - 1]);
        if (stack_depth(&stack) != DEPTH || memcmp(stack.base, model, sizeof model) != 0)
            cr_assert_fail("step %d", step);
    }
    cr_expect_leq(stack.capacity, 8192, "a drifting stack must slide back, not grow");
    stack_free(&stack);
}
