#include "vm/fast/driver.h"

#include "vm/fast/loop.h"
#include "vm/fast/trace.h"
#include "vm/step.h"

enum { MOST_CASES = 4096 };

/* Every loop has a jump backwards, so only those and existing traces are worth stopping for. */
static void run_cold(Machine *vm) {
    for (;;) {
        uint32_t from = machine_step_to_jump(vm);
        if (vm->pc <= from || vm->pc >= vm->cache.size || vm->cache.roots[vm->pc]) return;
    }
}

static void attach(Machine *vm, Exit *exit, Value key, Word *code) {
    Cache *cache = &vm->cache;
    if (!exit) {
        cache->roots[cache->trace->tree->root] = code;
        VECTOR_PUSH(cache->rooted, cache->trace->tree->root);
    } else if (exit->kind == EXIT_SWITCH) {
        cache_add_case(cache, exit, key, code);
    } else {
        exit->patch->target = code;
    }
}

/* Makes a trace from where the program stands: a root, or one that grows from the exit just taken. */
static void translate(Machine *vm, Exit *exit, Value key) {
    Cache *cache = &vm->cache;
    if (!cache->trace) {
        cache->temporaries = memory_allocate(MOST_TEMPORARIES, sizeof(Value));
        cache->trace = memory_allocate(1, sizeof(Trace));
        loop_make_stub(cache->rest);
    }
    if (!trace_record(cache->trace, vm, exit)) return;
    trace_prune(cache->trace);
    attach(vm, exit, key, trace_emit(cache->trace));
    cache->traces++;
    if (cache->trace->ending != END_LINK) machine_step(vm);
}

static void rebuild_state(Machine *vm, const Exit *exit) {
    Value *sp = vm->stack.top, values[2 * REACH];
    int size = exit->height - exit->low;
    for (int i = 0; i < size; i++) {
        Place place = exit->places[i];
        values[i] = place.where == IN_SLOT   ? sp[place.slot]
                    : place.where == IN_CELL ? *place.cell
                                             : place.value;
    }
    for (int i = 0; i < size; i++) sp[exit->low + i] = values[i];
    vm->stack.top = sp + exit->height;
    vm->pc = exit->pc;
    for (int i = 0; i < exit->call_count; i++) machine_push_return(vm, exit->calls[i]);
}

static void take_exit(Machine *vm, Exit *exit) {
    rebuild_state(vm, exit);
    if (exit->kind == EXIT_LINK) {
        if (vm->cache.roots[vm->pc]) exit->patch->target = vm->cache.roots[vm->pc];
        return;
    }
    if (exit->kind == EXIT_STALE) {
        if (vm->paths.dropped) vm->pc = machine_enter_site(vm, vm->module->code.items[vm->pc - 1].a);
        return;
    }
    Value key = exit->kind == EXIT_SWITCH ? vm->stack.top[-1 - exit->key_depth] : 0;
    if (exit->heat < vm->cache.hot_exit) exit->heat++;
    if (exit->heat == vm->cache.hot_exit && is_small(key) && exit->case_count < MOST_CASES)
        translate(vm, exit, key);
    else
        run_cold(vm);
}

static void refresh_cache(Machine *vm) {
    if (machine_is_stale(vm) || cache_is_full(&vm->cache)) {
        cache_flush(&vm->cache);
        vm->heap.moved = vm->paths.dropped = false;
        if (vm->box) vm->box->pointers_stale = false;
    }
    cache_fit(&vm->cache, module_size(vm->module));
}

void run_fast(Machine *vm, void *unused) {
    (void)unused;
    Cache *cache = &vm->cache;
    for (;;) {
        refresh_cache(vm);
        Word *root = cache->roots[vm->pc];
        if (root) {
            Word *stub = loop_run(vm, root);
            if (stub != cache->rest) take_exit(vm, (Exit *)stub);
        } else if (++cache->anchors[vm->pc].heat >= cache->hot_root) {
            cache->anchors[vm->pc].heat = 0;
            translate(vm, NULL, 0);
        } else {
            run_cold(vm);
        }
    }
}
