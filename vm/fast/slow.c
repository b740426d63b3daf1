#include "vm/fast/slow.h"

#include "common/bytecode/compute.h"
#include "vm/step.h"

static Value survive(Machine *vm, const char *sp, Value pending) {
    if (objects_want_collection()) machine_collect(vm, (const Value *)sp + vm->cache.highest_slot, pending);
    return pending;
}

static _Noreturn void fail_at(Machine *vm, const Origin *origin, Value fault) {
    vm->pc = origin ? origin->pc : NONE;
    vm->is_torn = !origin || !origin->exit;
    for (const uint32_t *call = origin ? origin->calls : NULL; call && *call; call++)
        machine_push_return(vm, *call);
    machine_fail(vm, "%s", fault_message(fault));
}

static void rewind_computation(Machine *vm, const char *sp, const Exit *exit, Value a, Value b) {
    vm->stack.top = (Value *)sp;
    exit_rebuild_state(vm, exit);
    stack_push(&vm->stack, exit->key_depth ? b : a);
    stack_push(&vm->stack, exit->key_depth ? a : b);
}

/* Whether the value is a word whose double is exact. */
static inline bool as_real(Value value, double *real) {
    *real = is_small(value) ? (double)small_integer(value) : unpack_real(value);
    return is_packed_real(value) || is_exact_as_real(value);
}

/* Doubles that are words, and stay so, need none of number.c's cases. */
static inline bool compute_on_reals(unsigned opcode, Value a, Value b, Value *result) {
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

static Value compute_fused(unsigned opcode, Value a, Value b) {
    Value (*divide)(Value, Value) = opcode >= FUSED_FLOOR_OF_EXACT ? number_divide_exactly : number_divide;
    if (opcode == FUSED_DIVIDE_MULTIPLE || opcode == FUSED_EXACT_MULTIPLE) {
        Value remainder = number_remainder(a, b, ROUND_FLOOR);
        return is_fault(remainder) ? remainder : divide(number_subtract(a, remainder), b);
    }
    Value quotient = divide(a, b);
    return is_fault(quotient) ? quotient : number_floor(quotient);
}

static SLOW Value compute_in_full(Machine *vm, const char *sp, const Word *ip, unsigned opcode, Value a,
                                  Value b) {
    Value result = opcode < OPCODE_COUNT ? number_compute((Opcode)opcode, a, b) : compute_fused(opcode, a, b);
    if (!is_fault(result)) return survive(vm, sp, result);
    const Origin *origin = cache_origin(&vm->cache, ip);
    if (origin && origin->exit) rewind_computation(vm, sp, origin->exit, a, b);
    fail_at(vm, origin, result);
}

Value slow_compute(Machine *vm, const char *sp, const Word *ip, unsigned opcode, Value a, Value b) {
    Value result;
    return compute_on_reals(opcode, a, b, &result) ? result : compute_in_full(vm, sp, ip, opcode, a, b);
}

Value slow_real(Machine *vm, const char *sp, const Word *ip, Opcode opcode, Value a, Value b,
                double unpacked) {
    if (a == UNPACKED) a = number_from_real(unpacked);
    if (b == UNPACKED) b = number_from_real(unpacked);
    return compute_in_full(vm, sp, ip, opcode, a, b);
}

Value slow_linear(Machine *vm, const char *sp, const Linear *linear, Value a) {
    return survive(vm, sp, number_add(number_multiply(a, small(linear->factor)), linear->addend));
}

static Value in_memory(const char *sp, Word word) {
    return word.number & 1 ? *(const Value *)(sp + (word.number - 1)) : *word.cell;
}

Value slow_multiply_modulo(Machine *vm, const char *sp, const Modular *modular, Value a, Value b) {
    Value sum = number_add(number_multiply(a, b), in_memory(sp, modular->addend));
    return compute_in_full(vm, sp, &modular->modulus, (unsigned)modular->opcode, sum,
                           in_memory(sp, modular->modulus));
}

unsigned slow_outcome(Value a, Value b) {
    double x, y;
    if (as_real(a, &x) && as_real(b, &y)) return outcome_of((x > y) - (x < y));
    return outcome_of(number_compare(a, b));
}

static Value address_of(Machine *vm, const Value *offset, Value address) {
    if (!is_integer(address)) fail_at(vm, cache_origin(&vm->cache, offset), FAULT_NOT_INTEGER);
    if (*offset != HEAP_OFFSET) address = number_add(address, *offset - HEAP_OFFSET);
    heap_note_page(&vm->heap, address);
    return address;
}

Value slow_load(Machine *vm, const char *sp, const Address *at, Value address) {
    return survive(vm, sp, heap_load(&vm->heap, address_of(vm, &at->offset, address)));
}

Value slow_store(Machine *vm, const char *sp, const Address *at, Value address, Value value,
                 Value accumulator) {
    heap_store(&vm->heap, address_of(vm, &at->offset, address), value);
    return survive(vm, sp, accumulator);
}

Value slow_increase(Machine *vm, const char *sp, const Increase *by, Value address) {
    address = address_of(vm, &by->offset, address);
    Value sum = number_add(heap_load(&vm->heap, address), by->amount);
    heap_store(&vm->heap, address, sum);
    return survive(vm, sp, sum);
}

Value slow_box_get(Machine *vm, const char *sp, Value x, Value y) {
    return survive(vm, sp, machine_box_get(vm, x, y));
}

Value slow_box_put(Machine *vm, const char *sp, Value x, Value y, Value value, Value accumulator) {
    machine_box_put(vm, x, y, value);
    return survive(vm, sp, accumulator);
}

Value slow_serve(Machine *vm, const char *sp, const Request *request, Value argument) {
    vm->pc = request->pc;
    vm->cache.retry = &request->retry;
    Value answer = machine_serve(vm, &vm->module->code.items[request->pc], argument);
    if (is_fault(answer)) machine_stop(vm, STOP_FAILED);
    vm->cache.retry = NULL;
    return survive(vm, sp, answer);
}

Value slow_write(Machine *vm, const char *sp, const Service *service, Value value, Value accumulator) {
    if (service->rounding != OP_NOP)
        value = number_remainder(number_compute((Opcode)service->rounding, value, 0), small(1 << 16),
                                 ROUND_FLOOR);
    vm->pc = service->pc;
    vm->is_torn = true;
    machine_serve(vm, &vm->module->code.items[service->pc], value);
    vm->is_torn = false;
    return survive(vm, sp, accumulator);
}

bool slow_step(Machine *vm, uint32_t pc) {
    vm->pc = pc;
    machine_step(vm);
    return vm->cache.staleness == FRESH && vm->pc < vm->cache.state_count;
}

void slow_fail(Machine *vm, uint32_t pc) {
    slow_step(vm, pc);
    __builtin_unreachable();
}

char *slow_reserve(Machine *vm, char *sp) {
    vm->stack.top = (Value *)sp;
    stack_reserve(&vm->stack, 1);
    return (char *)vm->stack.top;
}
