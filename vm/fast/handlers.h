/* What each action does. Only loop.c includes this: it inlines each function once for every variant, with
 * constants for where the operands are, so all that is left of one is a few instructions.
 *
 * A function reads its words in order, and returns whether it jumped. */
#pragma once

#include <math.h>

#include "vm/fast/slow.h"

/* The loop's variables. Their address never escapes, so they live in the processor's registers. */
typedef struct {
    Word *ip;
    char *sp;
    Value accumulator;
    double float_accumulator;
    Machine *vm;
    Value *dense; /* The heap's array. Moving it ends the loop. */
    uint64_t dense_size;
} Core;

/* A sanitizer takes many minutes over one function that holds a copy of each for every variant. */
#ifdef HANDLERS_APART
#define INLINE static __attribute__((noinline))
#else
#define INLINE static inline __attribute__((always_inline))
#endif
#define HANDLER(action)                                                                                   \
    INLINE bool do_##action(Core *core, __attribute__((unused)) Where a, __attribute__((unused)) Where b, \
                            __attribute__((unused)) Where to)

#define NEGATIVE_OR_NOT_SMALL (INT64_MIN | 1)

INLINE Word word(Core *core) {
    return *core->ip++;
}

INLINE Value *place(Core *core, Where where) {
    return where == IN_SLOT ? (Value *)(core->sp + word(core).number) : word(core).cell;
}

INLINE Value operand(Core *core, Where where) {
    if (where == IN_NOTHING) return 0;
    if (where == IN_ACCUMULATOR) return core->accumulator;
    return where == IN_IMMEDIATE ? word(core).value : *place(core, where);
}

/* The bits that could show the operand not to be small. */
INLINE Value tag(Value value, Where where) {
    return where == IN_IMMEDIATE ? 0 : value;
}

INLINE bool any_not_small(Value x, Where a, Value y, Where b) {
    return UNLIKELY(!both_small(tag(x, a), tag(y, b)));
}

INLINE bool result(Core *core, Where to, Value value) {
    core->accumulator = value;
    if (to != IN_ACCUMULATOR) *place(core, to) = value;
    return false;
}

/* Follows every call. No floating-point register survives a call, and the translator keeps nothing in the
 * float accumulator across one. Saying so keeps the compiler from moving it to memory for good. */
INLINE Value called(Core *core, Value value) {
    core->float_accumulator = 0;
    return value;
}

INLINE Value slowly(Core *core, int64_t opcode, Value x, Value y) {
    return called(core, slow_compute(core->vm, core->sp, core->ip, (Opcode)opcode, x, y));
}

INLINE bool jump_if(Core *core, bool condition) {
    if (UNLIKELY(condition)) {
        core->ip = core->ip->target;
        return true;
    }
    core->ip++;
    return false;
}

HANDLER(move) {
    Value value = operand(core, a);
    if (to == IN_ACCUMULATOR) return result(core, to, value);
    *place(core, to) = value;
    return false;
}

HANDLER(add) {
    Value x = operand(core, a), y = operand(core, b), sum;
    if (any_not_small(x, a, y, b) || UNLIKELY(__builtin_add_overflow(x, y, &sum)))
        sum = slowly(core, OP_ADD, x, y);
    return result(core, to, sum);
}

HANDLER(subtract) {
    Value x = operand(core, a), y = operand(core, b), difference;
    if (any_not_small(x, a, y, b) || UNLIKELY(__builtin_sub_overflow(x, y, &difference)))
        difference = slowly(core, OP_SUB, x, y);
    return result(core, to, difference);
}

HANDLER(multiply) {
    Value x = operand(core, a), y = operand(core, b), product;
    if (any_not_small(x, a, y, b) || UNLIKELY(__builtin_mul_overflow(x, small_integer(y), &product)))
        product = slowly(core, OP_MUL, x, y);
    return result(core, to, product);
}

/* Every way of rounding agrees on these, so the next three take their opcode only for the slow path. */
INLINE bool divides_simply(Value x, Value y) {
    return LIKELY(((x | y) & NEGATIVE_OR_NOT_SMALL) == 0 && y != 0);
}

HANDLER(quotient) {
    Value x = operand(core, a), y = operand(core, b);
    const Word *opcode = core->ip++;
    if (!divides_simply(x, y)) return result(core, to, slowly(core, opcode->number, x, y));
    return result(core, to, small((int64_t)((uint64_t)x / (uint64_t)y)));
}

HANDLER(remainder) {
    Value x = operand(core, a), y = operand(core, b);
    const Word *opcode = core->ip++;
    if (!divides_simply(x, y)) return result(core, to, slowly(core, opcode->number, x, y));
    return result(core, to, (Value)((uint64_t)x % (uint64_t)y));
}

HANDLER(divide) {
    Value x = operand(core, a), y = operand(core, b);
    const Word *opcode = core->ip++;
    if (!divides_simply(x, y) || (uint64_t)x % (uint64_t)y)
        return result(core, to, slowly(core, opcode->number, x, y));
    return result(core, to, small((int64_t)((uint64_t)x / (uint64_t)y)));
}

/* The extra words of a division by a constant. */
typedef struct {
    union {
        int64_t refused; /* By a power of two: the bits of a dividend that need the slow path. */
        uint64_t reciprocal;
    };
    int64_t amount; /* To shift by, or to mask with. */
    Value divisor;
    int64_t opcode;
} Divisor;

INLINE const Divisor *divisor(Core *core) {
    core->ip += sizeof(Divisor) / sizeof(Word);
    return (const Divisor *)core->ip - 1;
}

HANDLER(shift) {
    Value x = operand(core, a);
    const Divisor *by = divisor(core);
    return result(core, to,
                  UNLIKELY(x & by->refused) ? slowly(core, by->opcode, x, by->divisor)
                                            : small(x >> by->amount));
}

HANDLER(mask) {
    Value x = operand(core, a);
    const Divisor *by = divisor(core);
    return result(core, to,
                  UNLIKELY(x & by->refused) ? slowly(core, by->opcode, x, by->divisor) : x & by->amount);
}

INLINE int64_t scaled(Value x, const Divisor *by) {
    return (int64_t)((uint64_t)((unsigned __int128)(uint64_t)x * by->reciprocal >> 64) >> by->amount);
}

HANDLER(magic_quotient) {
    Value x = operand(core, a);
    const Divisor *by = divisor(core);
    if (UNLIKELY(x & NEGATIVE_OR_NOT_SMALL))
        return result(core, to, slowly(core, by->opcode, x, by->divisor));
    return result(core, to, small(scaled(x, by)));
}

HANDLER(magic_remainder) {
    Value x = operand(core, a);
    const Divisor *by = divisor(core);
    if (UNLIKELY(x & NEGATIVE_OR_NOT_SMALL))
        return result(core, to, slowly(core, by->opcode, x, by->divisor));
    return result(core, to, x - scaled(x, by) * by->divisor);
}

HANDLER(compare) {
    Value x = operand(core, a), y = operand(core, b);
    uint64_t mask = word(core).bits;
    if (any_not_small(x, a, y, b))
        return result(core, to, called(core, small((slow_outcome(x, y) & mask) != 0)));
    return result(core, to, (Value)(mask << 1 >> ((x > y) + (x >= y)) & 2));
}

/* Floor, round and abs, which leave most values as they are. */
HANDLER(whole) {
    Value x = operand(core, a), refused = word(core).number;
    const Word *opcode = core->ip++;
    return result(core, to, UNLIKELY(x & refused) ? slowly(core, opcode->number, x, 0) : x);
}

HANDLER(compute) {
    Value x = operand(core, a), y = operand(core, b);
    int64_t opcode = word(core).number;
    return result(core, to, slowly(core, opcode, x, y));
}

HANDLER(load) {
    Value address = operand(core, a), offset = word(core).value;
    uint64_t index = index_of(address, offset);
    if (LIKELY(index < core->dense_size)) return result(core, to, core->dense[index]);
    const Value *cell = heap_paged_cell(&core->vm->heap, index);
    return result(core, to,
                  cell ? *cell : called(core, slow_load(core->vm, core->sp, core->ip, address, offset)));
}

HANDLER(store) {
    Value address = operand(core, a), value = operand(core, b);
    uint64_t index = index_of(address, word(core).value);
    if (LIKELY(index < core->dense_size)) {
        core->dense[index] = value;
        return jump_if(core, false);
    }
    Value *cell = heap_paged_cell(&core->vm->heap, index);
    if (!cell)
        return jump_if(
            core, called(core, slow_store(core->vm, core->sp, core->ip, address, value, core->accumulator)));
    *cell = value;
    return jump_if(core, false);
}

INLINE Value get_from_row(Core *core, const Row *row, Value x, Value y) {
    uint64_t index = index_of(x, row->offset);
    return LIKELY(index < row->capacity) ? row->cells[index]
                                         : called(core, slow_box_get(core->vm, core->sp, x, y));
}

INLINE bool put_in_row(Core *core, const Row *row, Value x, Value y, Value value, Where from) {
    uint64_t index = index_of(x, row->offset);
    if (UNLIKELY(index >= row->capacity || !(row->marks[index] & MARK_PLAIN) || !is_small(tag(value, from))))
        return jump_if(core, called(core, slow_box_put(core->vm, core->sp, x, y, value, core->accumulator)));
    row->cells[index] = value;
    return jump_if(core, false);
}

HANDLER(row_get) {
    Value x = operand(core, a);
    const Row *row = word(core).row;
    return result(core, to, get_from_row(core, row, x, word(core).value));
}

HANDLER(row_put) {
    Value x = operand(core, a), value = operand(core, b);
    const Row *row = word(core).row;
    return put_in_row(core, row, x, word(core).value, value, b);
}

HANDLER(box_get) {
    Value x = operand(core, a), y = operand(core, b);
    return result(core, to, get_from_row(core, codebox_row(core->vm->box, y), x, y));
}

HANDLER(box_put) {
    Value x = operand(core, a), y = operand(core, b), value = operand(core, to);
    return put_in_row(core, codebox_row(core->vm->box, y), x, y, value, to);
}

HANDLER(depth) {
    Value bias = word(core).value;
    return result(core, to, small((Value *)core->sp - core->vm->stack.base) + bias);
}

HANDLER(peek) {
    return result(core, to, *place(core, IN_SLOT));
}

HANDLER(take_bottom) {
    Value *base = core->vm->stack.base++, value = *base;
    for (int64_t i = 1, index = word(core).number; UNLIKELY(i <= index); i++) SWAP(value, base[i]);
    return result(core, to, value);
}

HANDLER(put_bottom) {
    Value value = operand(core, a), *base = core->vm->stack.base;
    int64_t index = word(core).number;
    if (UNLIKELY(base == core->vm->stack.floor)) return jump_if(core, true);
    for (; UNLIKELY(index > 0); index--) SWAP(value, base[index - 1]);
    base[-1] = value;
    core->vm->stack.base = base - 1;
    return jump_if(core, false);
}

HANDLER(open_stack) {
    stack_open(&core->vm->stack, (Value *)core->sp + word(core).number, core->vm->registers);
    return called(core, false);
}

HANDLER(close_stack) {
    stack_resume_lower(&core->vm->stack, core->vm->registers);
    return called(core, false);
}

HANDLER(serve) {
    Value argument = operand(core, a);
    return result(core, to,
                  called(core, slow_serve(core->vm, core->sp, (uint32_t)word(core).number, argument)));
}

HANDLER(read_char) {
    const Word *pc = core->ip++;
    Value character;
    if (UNLIKELY(!input_try_byte(&core->vm->input, (unsigned)word(core).bits, &character)))
        character = called(core, slow_serve(core->vm, core->sp, (uint32_t)pc->number, 0));
    return result(core, to, character);
}

HANDLER(write_char) {
    Value character = operand(core, a);
    const Word *rounding = core->ip++, *pc = core->ip++;
    if (LIKELY(output_try_byte(&core->vm->output, word(core).value, character))) return false;
    slow_write_char(core->vm, core->sp, (uint32_t)pc->number, character, (Opcode)rounding->number,
                    core->accumulator);
    return called(core, false);
}

INLINE double float_operand(Core *core, Where where) {
    if (where == IN_ACCUMULATOR) return core->float_accumulator;
    return where == IN_IMMEDIATE ? word(core).real : *word(core).float_cell;
}

INLINE bool float_result(Core *core, double value) {
    *word(core).float_cell = core->float_accumulator = value;
    return false;
}

HANDLER(float_move) {
    return float_result(core, float_operand(core, a));
}

HANDLER(float_add) {
    double x = float_operand(core, a);
    return float_result(core, x + float_operand(core, b));
}

HANDLER(float_subtract) {
    double x = float_operand(core, a);
    return float_result(core, x - float_operand(core, b));
}

HANDLER(float_multiply) {
    double x = float_operand(core, a);
    return float_result(core, x * float_operand(core, b));
}

HANDLER(float_divide) {
    double x = float_operand(core, a);
    return float_result(core, x / float_operand(core, b));
}

HANDLER(float_modulo) {
    double x = float_operand(core, a);
    return float_result(core, fmod(x, float_operand(core, b)));
}

HANDLER(if_float_zero) {
    return jump_if(core, float_operand(core, a) == 0);
}

HANDLER(if_float_not_zero) {
    return jump_if(core, float_operand(core, a) != 0);
}

INLINE bool branch(Core *core, Where a, Where b, unsigned mask) {
    Value x = operand(core, a), y = operand(core, b);
    /* A small integer equals only the same word. */
    bool ordering = mask != IF_EQUAL && mask != (IF_LESS | IF_GREATER);
    if (UNLIKELY(!is_small(ordering ? tag(x, a) | tag(y, b) : tag(y, b))))
        return jump_if(core, called(core, slow_outcome(x, y) & mask));
    switch (mask) {
    case IF_LESS: return jump_if(core, x < y);
    case IF_EQUAL: return jump_if(core, x == y);
    case IF_GREATER: return jump_if(core, x > y);
    case IF_LESS | IF_EQUAL: return jump_if(core, x <= y);
    case IF_GREATER | IF_EQUAL: return jump_if(core, x >= y);
    default: return jump_if(core, x != y);
    }
}

#define BRANCH(action)                                           \
    HANDLER(action) {                                            \
        return branch(core, a, b, DO_##action - DO_if_less + 1); \
    }
BRANCH(if_less)
BRANCH(if_equal)
BRANCH(if_not_greater)
BRANCH(if_greater)
BRANCH(if_not_equal)
BRANCH(if_not_less)

HANDLER(select) {
    Value key = operand(core, a), expected = word(core).value;
    Exit *exit = word(core).exit;
    if (key == expected) return false;
    Word *target = exit_case(exit, key)->target;
    core->ip = LIKELY(target) ? target : exit->stub;
    return true;
}

INLINE bool depth_suits(const Core *core, const Word *enter) {
    return (uint64_t)(core->sp - (char *)core->vm->stack.base - enter[ENTER_LEAST].number) <=
           enter[ENTER_SPAN].bits;
}

INLINE bool has_room(const Core *core) {
    return core->sp <= (char *)core->vm->stack.limit;
}

HANDLER(enter) {
    if (UNLIKELY(!has_room(core))) {
        core->sp = slow_reserve(core->vm, core->sp);
        called(core, 0);
    }
    const Word *enter = core->ip - 1;
    core->ip += ENTER_OTHERWISE - 1;
    return jump_if(core, !depth_suits(core, enter));
}

/* Goes to a root trace, making its checks here to save a dispatch. */
INLINE bool arrive(Core *core, Word *root) {
    if (LIKELY(depth_suits(core, root) && has_room(core)))
        core->ip = root + ENTER_WORDS;
    else
        core->ip = root;
    return true;
}

HANDLER(jump) {
    return jump_if(core, true);
}

HANDLER(link) {
    core->sp += word(core).number;
    return arrive(core, word(core).target);
}

/* The addresses of up to RETURNS_AT_ONCE inlined calls, all copied whatever their number. */
HANDLER(push_return) {
    Calls *calls = &core->vm->calls;
    if (UNLIKELY(calls->end - calls->top < RETURNS_AT_ONCE)) {
        machine_grow_calls(core->vm);
        called(core, 0);
    }
    uint32_t *top = calls->top;
    calls->top += word(core).number;
    memcpy(top, core->ip, RETURNS_AT_ONCE * sizeof *top);
    core->ip += RETURN_WORDS;
    return false;
}

INLINE bool step_plainly(Core *core) {
    Word *next = slow_step(core->vm, core->sp, (uint32_t)word(core).number);
    core->sp = (char *)core->vm->stack.top;
    called(core, 0);
    return arrive(core, next);
}

HANDLER(pop_return) {
    Machine *vm = core->vm;
    core->sp += word(core).number;
    Word *root = LIKELY(vm->calls.top != vm->calls.start) ? vm->cache.roots[vm->calls.top[-1]] : NULL;
    if (UNLIKELY(!root)) return step_plainly(core);
    vm->calls.top--;
    return arrive(core, root);
}

HANDLER(step) {
    core->sp += word(core).number;
    return step_plainly(core);
}
