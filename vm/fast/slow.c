#include "vm/fast/slow.h"

#include "vm/step.h"

static Value survive(Machine *vm, const char *sp, Value pending) {
    if (objects_want_collection()) machine_collect(vm, (const Value *)sp + vm->cache.highest_slot, pending);
    return pending;
}

static Value checked(Machine *vm, const Word *ip, Value result) {
    if (!is_fault(result)) return result;
    vm->pc = cache_origin(&vm->cache, ip);
    machine_fail(vm, "%s", fault_message(result));
}

/* Whether the value is a word whose double is exact. */
static inline bool as_real(Value value, double *real) {
    *real = is_small(value) ? (double)small_integer(value) : unpack_real(value);
    return is_packed_real(value) || is_exact_as_real(value);
}

/* Doubles that are words, and stay so, need none of number.c's cases. */
static inline bool compute_on_reals(Opcode opcode, Value a, Value b, Value *result) {
    double x, y;
    if (!as_real(a, &x) || !as_real(b, &y) || (both_small(a, b) && opcode != OP_DIVIDE)) return false;
    switch (opcode) {
    case OP_ADD: x += y; break;
    case OP_SUB: x -= y; break;
    case OP_MUL: x *= y; break;
    case OP_DIVIDE: x /= y; break;
    case OP_FLOOR: x = (double)((int64_t)x - (x < 0)); break;
    case OP_MOD_FLOOR:
        /* Exact, and far quicker than fmod. */
        if (x < 0 || !is_small(b) || b <= 0) return false;
        x = (x - (double)(int64_t)x) + (double)((int64_t)x % small_integer(b));
        break;
    default: return false;
    }
    return real_as_word(x, result);
}

static SLOW Value compute_in_full(Machine *vm, const char *sp, const Word *ip, Opcode opcode, Value a,
                                  Value b) {
    return survive(vm, sp, checked(vm, ip, number_compute(opcode, a, b)));
}

Value slow_compute(Machine *vm, const char *sp, const Word *ip, Opcode opcode, Value a, Value b) {
    Value result;
    return compute_on_reals(opcode, a, b, &result) ? result : compute_in_full(vm, sp, ip, opcode, a, b);
}

unsigned slow_outcome(Value a, Value b) {
    return outcome_of(number_compare(a, b));
}

static Value address_of(Machine *vm, const Word *ip, Value address, Value offset) {
    checked(vm, ip, is_integer(address) ? address : FAULT_NOT_INTEGER);
    return offset == HEAP_OFFSET ? address : number_add(address, offset - HEAP_OFFSET);
}

Value slow_load(Machine *vm, const char *sp, const Word *ip, Value address, Value offset) {
    return survive(vm, sp, heap_load(&vm->heap, address_of(vm, ip, address, offset)));
}

bool slow_store(Machine *vm, const char *sp, const Word *ip, Value address, Value value, Value accumulator) {
    /* The offset is the word just read; there are not enough argument registers to pass it too. */
    heap_store(&vm->heap, address_of(vm, ip, address, ip[-1].value), value);
    survive(vm, sp, accumulator);
    return vm->heap.moved;
}

Value slow_box_get(Machine *vm, const char *sp, Value x, Value y) {
    return survive(vm, sp, machine_box_get(vm, x, y));
}

bool slow_box_put(Machine *vm, const char *sp, Value x, Value y, Value value, Value accumulator) {
    machine_box_put(vm, x, y, value);
    survive(vm, sp, accumulator);
    return machine_is_stale(vm);
}

Value slow_serve(Machine *vm, const char *sp, uint32_t pc, Value argument) {
    vm->pc = pc;
    return survive(vm, sp, machine_serve(vm, &vm->module->code.items[pc], argument));
}

void slow_write_char(Machine *vm, const char *sp, uint32_t pc, Value value, Opcode rounding,
                     Value accumulator) {
    if (rounding != OP_NOP)
        value = number_remainder(number_compute(rounding, value, 0), small(1 << 16), ROUND_FLOOR);
    vm->pc = pc;
    machine_serve(vm, &vm->module->code.items[pc], value);
    survive(vm, sp, accumulator);
}

Word *slow_step(Machine *vm, char *sp, uint32_t pc) {
    vm->stack.top = (Value *)sp;
    vm->pc = pc;
    machine_step(vm);
    Word *root = vm->pc < vm->cache.size && !machine_is_stale(vm) ? vm->cache.roots[vm->pc] : NULL;
    return root ? root : vm->cache.rest;
}

char *slow_reserve(Machine *vm, char *sp) {
    vm->stack.top = (Value *)sp;
    stack_reserve(&vm->stack, 1);
    return (char *)vm->stack.top;
}
