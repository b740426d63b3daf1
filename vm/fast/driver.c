#include "vm/fast/driver.h"

#include "vm/fast/cold.h"
#include "vm/fast/trace.h"
#include "vm/step.h"

/* In instructions. Lower prices would let more tiny traces be made within the budgets. */
enum {
    TRACE_PRICE = 8, /* What recording a trace costs, beyond its instructions. */
    CASE_PRICE = 8,  /* What a case of a switch costs in duplication, once the free ones are used. */
};

static void open_workspace(Cache *cache) {
    cache->temporaries = memory_allocate(MOST_TEMPORARIES, sizeof(Value));
    cache->trace = memory_allocate(1, sizeof(Trace));
    Handlers *handlers = &cache->trace->handlers;
    handlers_init(handlers);
    cache->rest[0].pc = NONE;
    cache->rest[1].handler = handlers_find(handlers, BARE_SHAPE(DO_leave), 0);
    cache->relink_handler = handlers_find(handlers, BARE_SHAPE(DO_relink), 0);
    cache->retired_handler = handlers_find(handlers, BARE_SHAPE(DO_retired), 0);
}

static void end_recording(Machine *vm) {
    Cache *cache = &vm->cache;
    cache->recording = false;
    vm->meter.fuel -= cache->trace->length;
    cache->budget.recording -= cache->trace->length + TRACE_PRICE;
}

/* Makes a trace from where the program stands, and links it in: a root, or one that grows from the exit just
 * taken. From a switch, it is for `*key` alone unless that is NULL. Recording runs the program on. */
static void translate(Machine *vm, Exit *exit, const Value *key) {
    Cache *cache = &vm->cache;
    if (!cache->trace) open_workspace(cache);
    vm->paths.has_hot_code = true;
    Trace *trace = cache->trace;
    cache->recording = true;
    bool recorded = trace_record(trace, vm, exit, key);
    end_recording(vm);
    if (!recorded) return;
    trace_prune(trace);
    Jump jump = trace_emit(trace);
    cache->traces++;
    if (exit) jump.work += exit->patch->work;
    if (key) {
        cache_add_case(cache, exit->cases, *key, jump);
    } else if (exit) {
        *exit->patch = jump;
    } else {
        trace->tree->guard = cache->roots[trace->tree->root] = (EntryGuard *)jump.target;
        cache->heat[trace->tree->root] = ROOTED;
    }
    if (trace->ending == END_LINK) return;
    vm->meter.fuel--;
    if (!machine_step(vm)) cache_make_hot(cache, vm->pc);
}

static void warm(Cache *cache, uint32_t pc) {
    if (cache->heat[pc] < WARMEST) cache->heat[pc]++;
}

/* Many switches can each lead to many places, so a case is made only for a target that is warm, and only
 * within the budget. Beyond that, one more trace serves every other key by stepping the jump. */
static void take_switch(Machine *vm, Exit *exit) {
    Cache *cache = &vm->cache;
    Value key = vm->stack.top[-1 - exit->key_depth];
    size_t depth = stack_depth(&vm->stack); /* The step may move the stack. */
    vm->meter.fuel--;
    machine_step(vm);
    if (cache->staleness) return;
    cache_fit(cache, vm->module);
    warm(cache, vm->pc);
    /* With many targets, coming here for each again and again would cost more than translating them. */
    uint8_t enough = has_many_cases(exit) ? budget_warm(&cache->budget) : cache->budget.hot;
    if (exit->heat < cache->budget.hot_exit || cache->heat[vm->pc] < enough || !cache_may_grow(cache)) {
        if (!cache_root(cache, vm->pc)) run_cold(vm);
        return;
    }
    bool is_free = exit->cases->count < FREE_CASES || !cache->states[vm->pc].copies;
    bool specialising = is_small(key) && find_case(exit->cases, key) &&
                        (is_free || budget_can_pay(&cache->budget, exit->tree));
    if (specialising && !is_free) budget_pay(&cache->budget, CASE_PRICE);

    /* A jump only takes its keys from the stack, where they still are. */
    vm->stack.top = vm->stack.base + depth;
    vm->pc = exit->pc;
    vm->meter.fuel++;
    translate(vm, exit, specialising ? &key : NULL);
}

static void take_exit(Machine *vm, Exit *exit) {
    Cache *cache = &vm->cache;
    exit_rebuild_state(vm, exit);
    budget_count_miss(&cache->budget);
    if (exit->kind == EXIT_STALE) {
        if (cache->staleness >= CODE_DROPPED)
            vm->pc = machine_enter_site(vm, vm->module->code.items[vm->pc - 1].a);
        return;
    }
    /* Then the exit may have a trace already. */
    if (vm->meter.fuel <= cache->overdue) return;
    if (exit->heat < UINT8_MAX) exit->heat++;
    if (exit->kind == EXIT_SWITCH) {
        take_switch(vm, exit);
        return;
    }
    warm(cache, vm->pc);
    bool hot = exit->heat >= cache->budget.hot_exit && cache->heat[vm->pc] >= cache->budget.hot &&
               cache_may_grow(cache);
    if (hot) {
        translate(vm, exit, NULL);
    } else if (exit->kind == EXIT_RETRY || !cache_root(cache, vm->pc)) {
        run_cold(vm);
    }
}

/* In a chain of loads, each can wait for main memory. The price rises once, and only if a budget depends on
 * it. */
static void price_loads(Machine *vm) {
    size_t bytes = heap_bytes(&vm->heap) + (vm->box ? vm->box->used * sizeof(Value) : 0);
    if (vm->meter.huge_limbs && bytes > CACHED_BYTES) vm->load_price = (int64_t)price_of(1, RATE_CACHE_MISS);
}

static void take_sample(Machine *vm) {
    Cache *cache = &vm->cache;
    EntryGuard *root = cache_root(cache, vm->pc);
    cache->budget.next_sample = machine_work(vm) + cache->budget.slice;
    price_loads(vm);
    Tree *tree = root ? root->info->tree : NULL;
    if (budget_sample(&cache->budget, tree) && cache_may_grow(cache)) {
        cache->states[vm->pc].promoted = true;
        cache_retire(cache, tree);
    }
}

/* Gives fuel up to the next sample or the deadline. Returns false if it is time to pause. */
static bool refuel(Machine *vm) {
    uint64_t work = machine_work(vm);
    if (work >= vm->deadline || atomic_load(&vm->interrupted)) return false;
    vm->meter.horizon = MIN(vm->cache.budget.next_sample, vm->deadline) - 1;
    vm->meter.fuel = (int64_t)(vm->meter.horizon - work);
    vm->cache.overdue = -(int64_t)(vm->cache.budget.next_sample + vm->cache.budget.slice - vm->meter.horizon);
    return true;
}

void stop_before_read(Machine *vm, Stop stop) {
    Cache *cache = &vm->cache;
    if (cache->recording) {
        route_cancel(cache->trace);
        cache->states[vm->pc].aborts_caused++;
        end_recording(vm);
    }
    if (cache->retry) {
        vm->meter.fuel -= cache->retry->work;
        exit_rebuild_state(vm, exit_of(cache->retry));
        cache->retry = NULL;
    } else {
        /* An instruction that is stepped has been counted already. */
        vm->meter.fuel++;
    }
    machine_stop(vm, stop);
}

void rewind_failed_read(Machine *vm) {
    const Jump *retry = vm->cache.retry;
    vm->cache.retry = NULL;
    if (retry && retry->target) exit_rebuild_state(vm, exit_of(retry));
    vm->is_torn |= retry && !retry->target;
}

void run_fast(Machine *vm, void *unused) {
    (void)unused;
    Cache *cache = &vm->cache;
    if (vm->deferral.owed) {
        uint64_t budget = vm->deadline - MIN(machine_work(vm), vm->deadline);
        if (atomic_load(&vm->interrupted) || !machine_pay_and_step(vm, budget)) return;
    }
    /* The deadline is new, so the fuel that is left means nothing. */
    vm->meter.horizon = machine_work(vm) - 1;
    vm->meter.fuel = -1;
    for (;;) {
        if (vm->meter.fuel < 0 && machine_work(vm) >= cache->budget.next_sample) take_sample(vm);
        if (cache_wants_flush(cache) || cache->guards_sizes != vm->meter.has_huge ||
            cache->load_price != vm->load_price) {
            cache->load_price = vm->load_price;
            cache->guards_sizes = vm->meter.has_huge;
            cache_flush(cache);
            heap_unpin_all(&vm->heap);
        }
        cache->staleness = FRESH;
        cache_fit_heat(cache, vm->module);
        if (vm->meter.fuel < 0 && !refuel(vm)) return;

        if (cache->cold_fence) {
            run_cold(vm);
        } else if (cache->heat[vm->pc] == ROOTED) {
            Exit *exit = loop_run(vm, cache->roots[vm->pc]);
            if (exit) take_exit(vm, exit);
        } else if (cache->heat[vm->pc] >= cache->budget.hot && cache_may_grow(cache)) {
            translate(vm, NULL, NULL);
        } else {
            warm(cache, vm->pc);
            run_cold(vm);
        }
    }
}
