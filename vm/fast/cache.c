#include "vm/fast/cache.h"

/* Larger figures mean fewer allocations and flushes, and more memory for a small program. */
enum {
    BLOCK_BYTES = 32 << 10,    /* The store grows by multiples of this, */
    LARGEST_BLOCK = 256 << 10, /* up to about this at once. */
    FREE_GARBAGE = 1 << 20,    /* So much retired code never calls for a flush. */
    LEAST_FITTED = 512,        /* Addresses that the tables have room for at first. */
};

void cache_init(Cache *cache) {
    *cache = (Cache){.budget = budget_initial()};
}

void cache_flush(Cache *cache) {
    VECTOR_EACH(block, cache->blocks) memory_free(*block);
    memory_free(cache->heat);
    memory_free(cache->roots);
    memory_free(cache->states);
    table_free(&cache->row_watchers);
    cache->flushes += cache->blocks.count > 0;
    cache->heat = NULL;
    cache->roots = NULL;
    cache->states = NULL;
    cache->heat_count = cache->root_count = cache->state_count = cache->scanned = 0;
    cache->blocks.count = cache->origins.count = cache->watches.count = 0;
    cache->bytes = cache->retired_bytes = 0;
    cache->code = cache->data = (Chunk){0};
}

/* Mapped, so that growing copies nothing, and the parts for code that never runs are never touched. */
void cache_fit_heat(Cache *cache, const Module *module) {
    if (module_size(module) <= cache->heat_count) return;
    size_t size = MAX(module_size(module), MAX(2 * cache->heat_count, LEAST_FITTED));
    cache->heat = memory_extend(cache->heat, size);
    cache->heat_count = size;
}

static void count_predecessors(Cache *cache, const Module *module) {
    const Instruction *code = module->code.items;
    for (; cache->scanned < module_size(module); cache->scanned++) {
        const Instruction *instruction = &code[cache->scanned];
        if (!has_label(instruction->opcode)) continue;
        uint32_t target = instruction->a;
        bool falls_in = !target || opcode_info[code[target - 1].opcode].class != CLASS_FINAL;
        cache->states[target].predecessors = MIN(
            cache->states[target].predecessors + 1 + (falls_in && !cache->states[target].predecessors), 3);
    }
}

void cache_fit(Cache *cache, const Module *module) {
    if (cache->scanned == module_size(module)) return;
    cache_fit_heat(cache, module);
    if (cache->root_count < cache->heat_count) {
        cache->roots = memory_extend(cache->roots, cache->heat_count * sizeof(EntryGuard *));
        cache->root_count = cache->heat_count;
    }
    if (cache->state_count < cache->heat_count) {
        cache->states = memory_extend(cache->states, cache->heat_count * sizeof(AddressState));
        cache->state_count = cache->heat_count;
    }
    count_predecessors(cache, module);
}

void cache_reserve(Cache *cache, Chunk *chunk, size_t bytes) {
    if ((size_t)(chunk->end - chunk->next) >= bytes) return;
    /* Larger as the store grows, so that little is lost at the end of each. */
    bytes = (MAX(bytes, MIN(cache->bytes / 16, LARGEST_BLOCK)) / BLOCK_BYTES + 1) * BLOCK_BYTES;
    VECTOR_RESERVE(cache->blocks, 1);
    chunk->next = VECTOR_PUSH(cache->blocks, memory_prefault(memory_resize(NULL, bytes, 1), bytes));
    chunk->end = chunk->next + bytes;
    cache->bytes += bytes;
}

void *cache_allocate(Cache *cache, size_t bytes) {
    bytes = (bytes + sizeof(Word) - 1) / sizeof(Word) * sizeof(Word);
    cache_reserve(cache, &cache->data, bytes);
    cache->data.next += bytes;
    return memset(cache->data.next - bytes, 0, bytes);
}

static bool is_full(const Cache *cache) {
    return cache->bytes > memory_account->limit / 4;
}

bool cache_may_grow(const Cache *cache) {
    return cache->budget.recording > 0 && !is_full(cache);
}

bool cache_wants_flush(const Cache *cache) {
    return cache->staleness == ALL_DROPPED || (cache->retired_bytes > cache->bytes / 2 &&
                                               (cache->retired_bytes > FREE_GARBAGE || is_full(cache)));
}

const Origin *cache_origin(const Cache *cache, const void *inside) {
    VECTOR_EACH(origin, cache->origins) {
        if ((const Word *)inside > origin->start && (const Word *)inside <= origin->start + origin->length)
            return origin;
    }
    return NULL;
}

static void place_case(Cases *cases, Case added) {
    Case *place = find_case(cases, added.key);
    if (place) *place = added;
}

static void widen_cases(Cache *cache, Cases *cases) {
    const Case *old = cases->table, *end = old + cases->mask + 1;
    uint32_t mask = MAX(2 * cases->mask + 1, 7);
    cases->table = cache_allocate(cache, (mask + 1) * sizeof(Case));
    cases->mask = mask;
    for (; old < end; old++)
        if (old->jump.target) place_case(cases, *old);
}

void cache_add_case(Cache *cache, Cases *cases, Value key, Jump jump) {
    if (2 * ++cases->count > cases->mask) widen_cases(cache, cases);
    place_case(cases, (Case){key, jump});
}

/* Returns the list's new first. */
static uint32_t add_watch(Cache *cache, uint32_t first, Tree *tree) {
    if (first && cache->watches.items[first - 1].tree == tree) return first;
    VECTOR_PUSH(cache->watches, (Watch){tree, first});
    return (uint32_t)cache->watches.count;
}

void cache_watch_code(Cache *cache, Tree *tree, uint32_t pc) {
    cache->states[pc].watchers = add_watch(cache, cache->states[pc].watchers, tree);
}

void cache_watch_row(Cache *cache, Tree *tree, Value y) {
    Entry *entry = table_find_or_add(&cache->row_watchers, (Key){y, 0, 0});
    entry->value = small(add_watch(cache, (uint32_t)small_integer(entry->value), tree));
}

void cache_retire(Cache *cache, Tree *tree) {
    EntryGuard *guard = tree->guard;
    if (!guard) return;
    guard->enter.handler = cache->relink_handler;
    guard->body->handler = cache->retired_handler;
    guard->least = UNBOUNDED;
    guard->span = 0;
    tree->guard = cache->roots[tree->root] = NULL;
    cache->heat[tree->root] = WARMEST;
    cache->retired_bytes += tree->bytes;
    cache->retirements++;
}

/* Code that keeps changing must get hot again each time. */
static void retire_watchers(Cache *cache, uint32_t first) {
    for (; first; first = cache->watches.items[first - 1].next) {
        Tree *tree = cache->watches.items[first - 1].tree;
        if (!tree->guard) continue;
        cache_retire(cache, tree);
        cache->heat[tree->root] = 0;
    }
}

void cache_on_dropped(void *listener, uint32_t entry, uint32_t length) {
    Cache *cache = listener;
    /* The file's code is one path, at 0, and nearly every trace so far is made from it. */
    cache->staleness = entry == 0 ? ALL_DROPPED : MAX(cache->staleness, CODE_DROPPED);
    for (size_t pc = entry; entry && pc < MIN((size_t)entry + length, cache->state_count); pc++)
        retire_watchers(cache, cache->states[pc].watchers);
}

void cache_on_disturbed(void *listener, Value y) {
    Cache *cache = listener;
    Entry *entry = table_find(&cache->row_watchers, (Key){y, 0, 0});
    if (!entry || !entry->value) return;
    retire_watchers(cache, (uint32_t)small_integer(entry->value));
    entry->value = 0;
    cache->staleness = MAX(cache->staleness, TREES_RETIRED);
}
