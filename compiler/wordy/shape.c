#include "compiler/wordy/shape.h"

#include "common/bytecode/compute.h"
#include "common/numbers/numeral.h"

/* Enough for the IDs that people write: negative and large ones need arithmetic. */
static Value constant_value(const Token *token, Value a, Value b) {
    WordyCommand command = token->command;
    if (command == WORDY_NUMBER || command == WORDY_LITERAL)
        return command == WORDY_NUMBER ? token->number : a;
    Opcode opcode = command == WORDY_ADD        ? OP_ADD
                    : command == WORDY_SUBTRACT ? OP_SUB
                    : command == WORDY_MULTIPLY ? OP_MUL
                                                : OP_NOP;
    Value result;
    return command == WORDY_NOP ? 0 : number_fold(opcode, a, b, &result) ? result : NOT_CONSTANT;
}

/* The arguments, which come later in the text, are measured already. */
static void measure(Shape *shape, uint32_t at) {
    const Token *token = &shape->tokens[at];
    int arity = wordy_spellings[token->command].arity;
    const Expression *first = &shape->expressions[at + 1],
                     *second = &shape->expressions[token_after(shape, at + 1)];
    shape->expressions[at] = (Expression){
        .constant = constant_value(token, first->constant, second->constant),
        .end = arity == 0   ? at + 1
               : arity == 1 ? first->end
                            : second->end,
        .jumps =
            token->command == WORDY_GOTO || (arity >= 1 && first->jumps) || (arity == 2 && second->jumps),
    };
    bool computed = first->constant == NOT_CONSTANT && at + 1 < shape->count;
    shape->computes_variables |=
        computed && (token->command == WORDY_ASSIGN || token->command == WORDY_VALUE);
    shape->computes_labels |= computed && token->command == WORDY_LABEL;
    shape->computes_targets |= computed && token->command == WORDY_GOTO;
    shape->takes_arguments_elsewhere |= arity == 2 && first->jumps;
    shape->skips_elsewhere |= first->jumps && (token->command == WORDY_AND || token->command == WORDY_OR);
}

/* Reading resumes after a label, after anything that may have jumped, and after what is read from there. */
static void number_resume_points(Shape *shape) {
    for (uint32_t at = 0; at <= shape->count; at++) {
        Expression *expression = &shape->expressions[at];
        bool leads_on = expression->resume || expression->jumps ||
                        (at < shape->count && shape->tokens[at].command == WORDY_LABEL);
        if (expression->resume) expression->resume = ++shape->resume_count;
        if (leads_on && at < shape->count) shape->expressions[token_after(shape, at)].resume = 1;
    }
}

Shape wordy_shape(const Tokens *tokens) {
    Shape shape = {tokens->items, &tokens->names, memory_allocate(tokens->count + 1, sizeof(Expression)),
                   .count = (uint32_t)tokens->count};
    shape.expressions[shape.count] = (Expression){NOT_CONSTANT, shape.count + 1, .statement = true};
    for (uint32_t at = shape.count; at-- > 0;) measure(&shape, at);
    for (uint32_t at = 0; at < shape.count; at = token_after(&shape, at))
        shape.expressions[at].statement = true;
    number_resume_points(&shape);
    return shape;
}

void wordy_append_id(Buffer *out, const Shape *shape, uint32_t at) {
    uint32_t name = wordy_name_at(shape, at + 1);
    if (name)
        buffer_append(out, slice_abridge(names_spelling(shape->names, name - 1)));
    else
        numeral_append_abridged(out, shape->expressions[at + 1].constant);
}
