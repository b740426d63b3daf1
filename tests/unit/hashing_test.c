/* Keys that are chosen to collide. Each test counts how many entries a search must pass. */
#include <criterion/criterion.h>

#include "common/codebox/paths.h"
#include "common/numbers/word_map.h"
#include "vm/fast/cache.h"

/* At half load, chance makes a cluster this long less than once in 10^12 tables of this size. */
enum { KEYS = 100000, LONGEST_BY_CHANCE = 250 };

#define LONGEST_CLUSTER(entries, capacity, used)                 \
    ({                                                           \
        size_t longest = 0;                                      \
        for (size_t at = 0, length = 0; at < (capacity); at++) { \
            length = (entries)[at].used ? length + 1 : 0;        \
            longest = MAX(longest, length);                      \
        }                                                        \
        longest;                                                 \
    })

/* Multiplying by this undoes the multiplication of Fibonacci hashing. */
#define INVERSE 0xF1DE83E19937733D

Test(hashing, no_stride_clusters_a_word_map) {
    /* The last gives each key the next place, so that none collides, and yet all are one cluster. */
    static const uint64_t strides[] = {2, 1ULL << 44, 2 * 832040ULL, 2 * INVERSE, INVERSE << 46};
    for (size_t i = 0; i < COUNT_OF(strides); i++) {
        WordMap map;
        word_map_init(&map);
        for (uint64_t key = 0; key < KEYS; key++) word_map_add(&map, (Value)(key * strides[i]), (Value)key);
        cr_expect_lt(LONGEST_CLUSTER(map.entries, map.capacity, key), LONGEST_BY_CHANCE, "stride %zu", i);
        cr_expect_eq(map.seed != 0, i > 1, "stride %zu", i);
        for (uint64_t key = 0; key < KEYS; key++)
            if (word_map_probe(&map, (Value)(key * strides[i]))->value != (Value)key) cr_assert_fail();
        word_map_free(&map);
    }
}

static void hash_one_key(void *hash) {
    Table table = {0};
    *(uint32_t *)hash = table_find_or_add(&table, (Key){small(1), small(2), 3})->hash;
}

Test(hashing, each_arena_has_its_own_secret) {
    uint32_t hashes[3];
    for (size_t i = 0; i < COUNT_OF(hashes); i++) {
        Arena arena;
        arena_open(&arena, NO_MEMORY_LIMIT);
        memory_try(&arena.memory, hash_one_key, &hashes[i]);
        arena_close(&arena);
    }
    cr_expect(hashes[0] != hashes[1] || hashes[1] != hashes[2]);
}

static void index_repeated_sites(void *unused) {
    (void)unused;
    Module module = {.box = codebox_new(0, 1)};
    for (uint32_t site = 0; site < KEYS; site++) VECTOR_PUSH(module.box->sites, (Site){.x = small(site > 0)});
    Paths paths;
    paths_open(&paths, &module, false);
    cr_expect_eq(paths.site_index.count, 2);
    cr_expect_eq(paths_add_site(&paths, VECTOR_LAST(module.box->sites)), 1);
}

Test(hashing, a_site_that_a_file_repeats_is_indexed_once) {
    Arena arena;
    arena_open(&arena, NO_MEMORY_LIMIT);
    memory_try(&arena.memory, index_repeated_sites, NULL);
    arena_close(&arena);
}

Test(hashing, a_switch_leaves_out_keys_that_collide) {
    enum { CASES = 1000 };
    Cache cache;
    cache_init(&cache);
    Word target;
    for (int shift = 1; shift <= 51; shift += 50) {
        Cases cases = {.table = cache_allocate(&cache, sizeof(Case))};
        size_t found = 0;
        for (Value i = 0; i < CASES; i++) cache_add_case(&cache, &cases, i << shift, (Jump){&target, i});
        for (Value i = 0; i < CASES; i++) {
            const Case *match = find_case(&cases, i << shift);
            found += match && match->jump.target && match->jump.work == i;
        }
        cr_expect(shift == 1 ? found == CASES : found <= 16, "%zu found", found);
    }
}
