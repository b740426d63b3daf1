#include "vm/stack.h"

#include "common/numbers/work.h"

enum { FIRST_CAPACITY = 4096, LEAST_ROOM_BELOW = 1024, LEAST_ROOM_BELOW_NESTED = 8 };

/* Short moves are free, as they are in translated code. */
static uint64_t price_of_move(size_t count) {
    enum { FREE_VALUES = 32 };
    return count > FREE_VALUES ? price_of(count, RATE_MOVED_VALUE) : 0;
}

static void resize(Stack *stack, size_t capacity) {
    ptrdiff_t floor = stack->floor - stack->start, base = stack->base - stack->start;
    size_t depth = stack_depth(stack);
    stack->start = memory_extend(stack->start, capacity * sizeof(Value));
    stack->capacity = capacity;
    stack->floor = stack->start + floor;
    stack->base = stack->start + base;
    stack->top = stack->base + depth;
    stack->limit = stack->start + capacity - STACK_SLACK;
}

void stack_init(Stack *stack) {
    *stack = (Stack){0};
    resize(stack, FIRST_CAPACITY);
}

static void slide_to(Stack *stack, Value *base) {
    size_t depth = stack_depth(stack);
    work_add(price_of_move(depth));
    memmove(base, stack->base, depth * sizeof(Value));
    stack->base = base;
    stack->top = base + depth;
}

void stack_reserve(Stack *stack, size_t count) {
    if (stack->limit - stack->top >= (ptrdiff_t)count) return;

    /* A stack used as a queue drifts upwards. Slide it back once that frees more than it copies. */
    size_t room_below = (size_t)(stack->base - stack->floor);
    if (room_below / 2 > stack_depth(stack) + count + STACK_SLACK) {
        slide_to(stack, stack->floor + room_below / 4);
        return;
    }
    memory_require(count, sizeof(Value));
    size_t growth = MIN(stack->capacity, memory_available() / sizeof(Value) / 2);
    growth = MAX(growth, count + STACK_SLACK);
    resize(stack, stack->capacity + (growth + FIRST_CAPACITY - 1) / FIRST_CAPACITY * FIRST_CAPACITY);
}

void stack_prepare_to_fill(Stack *stack, size_t count) {
    if (stack->limit - stack->top < (ptrdiff_t)count) memory_require(count, sizeof(Value));
    if (price_of_move(count)) work_prepay(price_of(count * sizeof(Value), RATE_NEW_BYTE));
    stack_reserve(stack, count);
}

void stack_push(Stack *stack, Value value) {
    stack_reserve(stack, 1);
    *stack->top++ = value;
}

static void reserve_below(Stack *stack, size_t count) {
    if ((size_t)(stack->base - stack->floor) >= count) return;
    size_t least = stack->frames.count ? LEAST_ROOM_BELOW_NESTED : LEAST_ROOM_BELOW;
    size_t room = count + MAX(stack_depth(stack) / 2, least);
    stack_reserve(stack, room);
    slide_to(stack, stack->base + room);
}

void stack_move_to_top(Stack *stack, size_t index) {
    size_t above = stack_depth(stack) - index - 1;
    Value value = stack->base[index];
    work_prepay(price_of_move(MIN(index, above)));
    if (index < above) {
        memmove(stack->base + 1, stack->base, index * sizeof(Value));
        stack->base++;
        stack->top++;
    } else {
        memmove(stack->base + index, stack->base + index + 1, above * sizeof(Value));
    }
    stack->top[-1] = value;
}

void stack_move_from_top(Stack *stack, size_t index) {
    size_t above = stack_depth(stack) - index - 1;
    Value value = stack->top[-1];
    work_prepay(price_of_move(MIN(index, above)));
    if (index < above) {
        reserve_below(stack, 1);
        stack->base--;
        stack->top--;
        memmove(stack->base, stack->base + 1, index * sizeof(Value));
    } else {
        memmove(stack->base + index + 1, stack->base + index, above * sizeof(Value));
    }
    stack->base[index] = value;
}

void stack_pad(Stack *stack, size_t depth, Value filler) {
    if (stack_depth(stack) >= depth) return;
    size_t missing = depth - stack_depth(stack);
    stack_prepare_to_fill(stack, missing);
    slide_to(stack, stack->base + missing);
    while (missing--) *--stack->base = filler;
}

void stack_reverse(Stack *stack) {
    Value *values = stack->base;
    size_t depth = stack_depth(stack);
    work_prepay(price_of_move(depth));
    for (size_t i = 0; i < depth / 2; i++) SWAP(values[i], values[depth - 1 - i]);
}

void stack_open(Stack *stack, Value *base, Value *registers) {
    Frame lower = {(size_t)(stack->floor - stack->start), (size_t)(stack->base - stack->start), {0}};
    for (size_t i = 0; i < STACK_REGISTERS; i++) SWAP(lower.registers[i], registers[i]);
    VECTOR_PUSH(stack->frames, lower);
    stack->floor = stack->base = base;
}

void stack_resume_lower(Stack *stack, Value *registers) {
    const Frame *lower = &VECTOR_POP(stack->frames);
    stack->floor = stack->start + lower->floor;
    stack->base = stack->start + lower->base;
    memcpy(registers, lower->registers, sizeof lower->registers);
}

void stack_close(Stack *stack, Value *registers) {
    if (!stack->frames.count) {
        stack->top = stack->base;
        memset(registers, 0, STACK_REGISTERS * sizeof(Value));
        return;
    }
    if (stack->base != stack->floor) slide_to(stack, stack->floor);
    stack_resume_lower(stack, registers);
}

void stack_mark(const Stack *stack, const Value *end) {
    const Value *first = stack->frames.count ? stack->start + stack->frames.items[0].base : stack->base;
    if (end > first) objects_mark(first, (size_t)(end - first));
    VECTOR_EACH(frame, stack->frames) objects_mark(frame->registers, STACK_REGISTERS);
}

StackView stack_view(const Stack *stack, size_t index, const Value *registers) {
    if (index == stack->frames.count) return (StackView){stack->base, stack->top, registers};
    const Frame *frame = &stack->frames.items[index];
    const Value *top = index + 1 < stack->frames.count ? stack->start + frame[1].floor : stack->floor;
    return (StackView){stack->start + frame->base, top, frame->registers};
}
