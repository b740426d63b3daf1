/* The operand stack, open at both ends, and the stacks beneath it. All share one buffer:
 *
 *     start            floor     base           top        limit
 *     | lower stacks   | room    | values       | room     | slack |
 */
#pragma once

#include "common/bytecode/module.h"

/* Values that may be pushed past `limit` with no check. */
enum { STACK_SLACK = 256 };

/* A lower stack. It ends at the floor of the one above. */
typedef struct {
    size_t floor, base;
    Value registers[STACK_REGISTERS];
} Frame;

typedef struct {
    Value *base, *limit, *top, *floor, *start;
    size_t capacity;
    VECTOR(Frame) frames;
} Stack;

static inline size_t stack_depth(const Stack *stack) {
    return (size_t)(stack->top - stack->base);
}

void stack_init(Stack *stack);

/* Makes room for `count` more values below `limit`. This, like any growth, may move the stack. */
void stack_reserve(Stack *stack, size_t count);

/* The same, and pays for filling it. */
void stack_prepare_to_fill(Stack *stack, size_t count);
void stack_push(Stack *stack, Value value);

/* These two take an index from the bottom, and move the values on whichever side of it is shorter. */
void stack_move_to_top(Stack *stack, size_t index);
void stack_move_from_top(Stack *stack, size_t index);

void stack_pad(Stack *stack, size_t depth, Value filler);
void stack_reverse(Stack *stack);

/* Makes the values from `base` up a new stack, with its own registers. */
void stack_open(Stack *stack, Value *base, Value *registers);

/* Puts the values back on the stack below, or with none below, empties the stack. */
void stack_close(Stack *stack, Value *registers);

/* Returns to the stack below, which exists, when no value has to move. */
void stack_resume_lower(Stack *stack, Value *registers);

/* Marks all that lies below `end`. */
void stack_mark(const Stack *stack, const Value *end);

typedef struct {
    const Value *base, *top, *registers;
} StackView;

/* Stack 0 is the lowest, and `frames.count` the present one, whose registers are the machine's. */
StackView stack_view(const Stack *stack, size_t index, const Value *registers);
