/* A name becomes the least number that is no other constant ID, which makes the shortest prose. Where IDs are
 * computed, they usually count up from somewhere, so names count down from -1 instead. */
#include "compiler/wordy/shape.h"

/* Collects the IDs that are written as numbers, and returns whether any is computed. */
static bool survey_ids(Tokens *tokens, Table *taken) {
    VECTOR_EACH(token, *tokens) {
        if (token->name) token->number = NOT_CONSTANT;
    }
    Shape shape = wordy_shape(tokens);
    bool computes = false;
    for (uint32_t at = 0; at + 1 < shape.count; at++) {
        WordyCommand command = shape.tokens[at].command;
        if (!wordy_takes_id(command) || wordy_name_at(&shape, at + 1)) continue;
        Value id = shape.expressions[at + 1].constant;
        computes |= id == NOT_CONSTANT && command != WORDY_GOTO;
        if (id != NOT_CONSTANT) table_find_or_add(taken, (Key){id, 0, 0});
    }
    memory_free(shape.expressions);
    return computes;
}

void wordy_number_names(Tokens *tokens) {
    Table taken = {0};
    Value step = small(survey_ids(tokens, &taken) ? -1 : 1), next = MIN(step, 0);
    Value *numbers = memory_allocate(tokens->names.list.count, sizeof *numbers);
    for (size_t name = 0; name < tokens->names.list.count; name++, next += step) {
        while (table_find(&taken, (Key){next, 0, 0})) next += step;
        numbers[name] = next;
    }
    VECTOR_EACH(token, *tokens) {
        if (token->name) token->number = numbers[token->name - 1];
    }
    memory_free(numbers);
    table_free(&taken);
}

void wordy_name_labels(Source *source, const Shape *shape) {
    Buffer name = {0};
    for (uint32_t at = 0; at < shape->count; at++) {
        if (shape->tokens[at].command != WORDY_LABEL || token_after(shape, at) == shape->count ||
            shape->expressions[at + 1].constant == NOT_CONSTANT)
            continue;
        name.count = 0;
        wordy_append_id(&name, shape, at);
        source_label(source, shape->tokens[token_after(shape, at)].position, buffer_slice(&name));
    }
    VECTOR_FREE(name);
}
