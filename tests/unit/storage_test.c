/* The heap, the codebox and the stack, each against the plainest model of it. */
#include <criterion/criterion.h>

#include "common/numbers/number.h"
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
    cr_expect(heap.dense_size > CELLS / 2 && heap.page_count && heap.strays.count && heap.kept.count,
              "a tier went untested");
    Values addresses = {0};
    heap_list(&heap, &addresses);
    cr_expect_eq(addresses.count, CELLS);
    VECTOR_FREE(addresses);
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

enum { ROUNDS = 60, STORES = 3000, PIN_EVERY = 50 };

/* Stores cluster round a few centres: the origin, the memory limit, and powers of two of either sign. */
static Value random_place(Random *random, uint64_t round, size_t limit) {
    Random centres = {round * 8 + random_up_to(random, 5)};
    uint64_t kind = random_up_to(&centres, 4), spread = 1ULL << random_up_to(&centres, 14);
    Value centre = kind == 0   ? 0
                   : kind == 1 ? small((int64_t)limit - 1024)
                               : number_power(small(2), small((int64_t)random_up_to(&centres, 65)));
    if (kind == 2) centre = number_subtract(0, centre);
    return number_add(centre, small((int64_t)(random_up_to(random, 2 * spread) - spread)));
}

/* Never so low that it is reached, but it steers where cells go. */
static size_t set_random_limit(Random *random) {
    size_t limit = (4 << 20) + random_up_to(random, 1ULL << (20 + random_up_to(random, 11)));
    memory_account->limit = limit;
    return limit;
}

Test(heap, matches_a_map_at_any_addresses_under_any_limit) {
    for (uint64_t round = 0; round < ROUNDS; round++) {
        Random random = {round};
        Heap heap;
        size_t limit = set_random_limit(&random);
        heap_init(&heap);
        Table map = {0};
        Value *pinned[STORES / PIN_EVERY], pinned_at[STORES / PIN_EVERY];
        for (int64_t i = 1; i <= STORES; i++) {
            Value address = random_place(&random, round, limit);
            if (i % PIN_EVERY == 0) {
                heap_settle(&heap, address);
                heap_pin(&heap, pinned_at[i / PIN_EVERY - 1] = address, &pinned[i / PIN_EVERY - 1]);
            }
            heap_store(&heap, address, table_find_or_add(&map, (Key){address, 0, 0})->value = small(i));
            Value other = random_place(&random, round, limit);
            const Entry *expected = table_find(&map, (Key){other, 0, 0});
            if (heap_load(&heap, other) != (expected ? expected->value : 0))
                cr_assert_fail("round %llu", (unsigned long long)round);
        }
        TABLE_EACH(entry, map) {
            if (heap_load(&heap, entry->x) != entry->value)
                cr_assert_fail("round %llu", (unsigned long long)round);
        }
        for (size_t i = 0; i < COUNT_OF(pinned); i++)
            cr_assert_eq(*pinned[i], heap_load(&heap, pinned_at[i]));
        objects_free_all();
        memory_free_all();
    }
}

Test(codebox, matches_a_map_at_any_coordinates) {
    for (uint64_t round = 0; round < ROUNDS; round++) {
        Random random = {round};
        Codebox *box = codebox_new(0, 1);
        codebox_add_row(box, 5);
        Table map = {0};
        for (int64_t i = 1; i <= STORES; i++) {
            Key key = {random_place(&random, round, 5000), small((int64_t)random_up_to(&random, 2)), 0};
            if (i % 3 == 0) SWAP(key.x, key.y);
            if (i % 7 == 0) key.y = random_place(&random, round + 1, 5000);
            Value *expected = &table_find_or_add(&map, key)->value;
            if (codebox_get(box, key.x, key.y) != *expected)
                cr_assert_fail("round %llu", (unsigned long long)round);
            *codebox_claim(box, key.x, key.y).value = *expected = small(i);
        }
        TABLE_EACH(entry, map) {
            if (codebox_get(box, entry->x, entry->y) != entry->value)
                cr_assert_fail("round %llu", (unsigned long long)round);
        }
        table_free(&map);
        codebox_free(box);
        objects_free_all();
    }
}

Test(storage, doubling_addresses_do_not_double_the_memory) {
    Heap heap;
    heap_init(&heap);
    Codebox *box = codebox_new(0, 1);
    size_t before = memory_account->used;
    for (int power = 0; power < 62; power++) {
        heap_store(&heap, small(1LL << power), small(1));
        codebox_claim(box, small(1LL << power), 0);
        codebox_claim(box, 0, small(1LL << power));
    }
    cr_expect_lt(memory_account->used, before + (32 << 20));
    codebox_free(box);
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
}
