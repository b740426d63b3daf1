#include "vm/native/services.h"

#include "vm/native/backoff.h"
#include "vm/step.h"

enum {
    /* After so many recursions that were too deep for C functions, none is tried so again. */
    MOST_OVERFLOWS = 16,
    SHALLOW_CALLS = 64, /* Nor is one that is this deep on the machine's stack already. */
};

static Machine *vm;
static NativeMachine *view;
static const NativeProgram *program;

/* Frames, innermost first: each has its values, and then their count and its address. */
static Values unwound;
static size_t frames, overflows;
static uint32_t served; /* The address of the latest service. */

static void forget_slots(void) {
    memset(program->slots, 0, program->slot_count * sizeof *program->slots);
}

static void on_disturbed(void *cache, Value y) {
    forget_slots();
    cache_on_disturbed(cache, y);
}

static void publish_heap(void) {
    if (view->heap_size != vm->heap.dense_size) {
        forget_slots();
        if (view->heap_size) memset(view->pages, 0, sizeof view->pages);
        view->pages[0].first = small(HEAP_PAGE_CELLS);
    }
    view->heap = vm->heap.dense;
    view->heap_size = vm->heap.dense_size;
    view->recent = vm->heap.recent;
    view->recent_shift = vm->heap.recent_shift;
}

static void publish_box(void) {
    view->rows = vm->box->rows;
    view->row_offset = vm->box->row_offset;
    view->row_count = vm->box->row_count;
}

static void publish_stack(void) {
    if (UNLIKELY(vm->stack.top > vm->stack.limit)) stack_reserve(&vm->stack, 1);
    view->top = vm->stack.top;
    view->base = vm->stack.base;
    view->limit = vm->stack.limit;
    view->floor = vm->stack.floor;
}

static void publish(void) {
    publish_stack();
    publish_heap();
    if (vm->box) publish_box();
    if (!vm->calls.start) machine_grow_calls(vm);
    view->calls = vm->calls.top;
    view->calls_start = vm->calls.start;
    view->calls_end = vm->calls.end;
    view->calls_shallow = vm->calls.start + (overflows < MOST_OVERFLOWS ? SHALLOW_CALLS : 0);
}

static void rebuild_frames(void) {
    overflows += frames > DEEPEST_CALL;
    backoff_charge(FRAME_COST * frames);
    for (; frames; frames--) {
        machine_push_return(vm, vm->pc);
        vm->pc = (uint32_t)VECTOR_POP(unwound);
        size_t count = (size_t)VECTOR_POP(unwound);
        unwound.count -= count;
        for (size_t i = 0; i < count; i++) stack_push(&vm->stack, unwound.items[unwound.count + i]);
    }
}

/* Native code has left because its read gave a fault, which is no small integer. */
static void pass_on_failure(void) {
    if (!vm->message.count) return;
    vm->pc = served;
    vm->stack.top--;
    machine_stop(vm, STOP_FAILED);
}

bool services_run_region(uint32_t entry) {
    publish();
    uint64_t left = program->run(entry);
    vm->stack.top = view->top;
    vm->stack.base = view->base;
    vm->calls.top = view->calls;
    vm->pc = (uint32_t)left;
    uint64_t how = left - vm->pc;
    if (how == LEFT_IN_CALL) rebuild_frames();
    pass_on_failure();
    if (how == LEFT_AFTER_PUT) vm->pc = machine_enter_site(vm, vm->module->code.items[vm->pc].a);
    return how == LEFT_TO_STEP || how == LEFT_IN_CALL;
}

static Value call(const NativeFunction *function, const Value *v) {
    typedef Value V;
    void (*code)(void) = function->code;
    _Static_assert(MOST_ARGUMENTS == 8, "each number of arguments has a case");
    switch (function->arguments) {
    case 0: return ((V(*)(void))code)();
    case 1: return ((V(*)(V))code)(v[0]);
    case 2: return ((V(*)(V, V))code)(v[0], v[1]);
    case 3: return ((V(*)(V, V, V))code)(v[0], v[1], v[2]);
    case 4: return ((V(*)(V, V, V, V))code)(v[0], v[1], v[2], v[3]);
    case 5: return ((V(*)(V, V, V, V, V))code)(v[0], v[1], v[2], v[3], v[4]);
    case 6: return ((V(*)(V, V, V, V, V, V))code)(v[0], v[1], v[2], v[3], v[4], v[5]);
    case 7: return ((V(*)(V, V, V, V, V, V, V))code)(v[0], v[1], v[2], v[3], v[4], v[5], v[6]);
    default: return ((V(*)(V, V, V, V, V, V, V, V))code)(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]);
    }
}

bool services_run_function(const NativeFunction *function) {
    if (stack_depth(&vm->stack) < function->arguments) return true;
    for (int i = 1; i <= function->arguments; i++)
        if (!is_small(vm->stack.top[-i])) return true;
    publish();
    vm->stack.top -= function->arguments;
    uint32_t back = *--vm->calls.top;
    Value first = call(function, vm->stack.top);
    vm->pc = back;
    if (first == UNWINDING) {
        rebuild_frames();
        pass_on_failure();
        return true;
    }
    for (int i = 0; i < function->results; i++) stack_push(&vm->stack, i ? program->results[i] : first);
    return false;
}

static void unwind(uint32_t address, int count, ...) {
    VECTOR_RESERVE(unwound, (size_t)count + 2);
    va_list values;
    va_start(values, count);
    for (int i = 0; i < count; i++) VECTOR_PUSH(unwound, va_arg(values, Value));
    va_end(values);
    VECTOR_PUSH(unwound, count);
    VECTOR_PUSH(unwound, address);
    frames++;
}

static Value *settle(Value address, Value **slot) {
    Value *cell = heap_settle(&vm->heap, address);
    publish_heap();
    return *slot = cell;
}

static Value load(Value address, Value **slot) {
    if (slot) return *settle(address, slot);
    heap_note_page(&vm->heap, address);
    return heap_load(&vm->heap, address);
}

static void store(Value address, Value value, Value **slot) {
    if (slot) {
        *settle(address, slot) = value;
        return;
    }
    heap_note_page(&vm->heap, address);
    heap_store(&vm->heap, address, value);
    publish_heap();
}

static Value get(Value x, Value y, Value **slot) {
    Cell cell = codebox_find(vm->box, x, y);
    if (slot) *slot = cell.value;
    return cell.value ? *cell.value : 0;
}

static bool put(Value x, Value y, Value value, Value **slot) {
    bool dropped = machine_box_put(vm, x, y, value);
    publish_box();
    Cell cell = slot ? codebox_find(vm->box, x, y) : (Cell){0};
    if (cell.marks && (*cell.marks & MARK_PLAIN)) {
        *cell.marks |= MARK_STORED;
        *slot = cell.value;
    }
    return dropped;
}

static Value serve(uint32_t address, Value argument) {
    vm->pc = served = address;
    return machine_serve(vm, &vm->module->code.items[address], argument);
}

static Value read_quickly(uint32_t address, unsigned refused) {
    Value byte;
    return input_try_byte(&vm->input, refused, &byte) ? byte : serve(address, 0);
}

static Value *perform(uint32_t address, Value *top) {
    if (!backoff_charge(PERFORM_COST)) return NULL;
    vm->stack.top = top;
    vm->stack.base = view->base;
    vm->pc = address;
    machine_step(vm);
    publish_stack();
    return view->top;
}

void services_connect(Machine *machine, const NativeProgram *native, const EntryTable *table) {
    vm = machine;
    program = native;
    view = program->machine;
    vm->registers = (Value *)program->registers;
    vm->floats = program->floats;
    if (vm->box) vm->box->on_disturbed = on_disturbed;
    *view = (NativeMachine){.output = vm->output.bytes,
                            .output_count = &vm->output.count,
                            /* With a limit on the output it would change, so then the services write all. */
                            .output_limit = vm->output.most == UINT64_MAX ? vm->output.quick_limit : 0,
                            .random = &vm->random,
                            .entry_at = table->by_address,
                            .landings = &table->landings,
                            .load = load,
                            .store = store,
                            .get = get,
                            .put = put,
                            .serve = serve,
                            .read = read_quickly,
                            .strays = &vm->heap.strays,
                            .box_real = number_from_real,
                            .perform = perform,
                            .unwind = unwind};
}
