/* Wordy has no run-time errors, so these mistakes would otherwise pass in silence. */
#include "compiler/wordy/shape.h"

/* After a GOTO, the missing arguments may come from somewhere else. */
static void check_ending(Source *source, const Shape *shape) {
    uint32_t innermost = NONE;
    for (uint32_t at = 0; at < shape->count; at++) {
        if (is_cut_short(shape, at))
            innermost = at;
        else if (innermost != NONE && shape->tokens[at].command == WORDY_GOTO)
            return;
    }
    if (innermost == NONE) return;
    const WordySpelling *spelling = &wordy_spellings[shape->tokens[innermost].command];
    source_warning(source, shape->tokens[innermost].position,
                   "the text ends inside this %s, so it never runs; it needs %s", spelling->name,
                   spelling->arity == 1 ? "an argument" : "two arguments");
}

static Key id_of(const Shape *shape, uint32_t at) {
    return (Key){shape->expressions[at + 1].constant, 0, 0};
}

/* The first LABEL that the GOTO could go to, or NONE. */
static uint32_t first_target(const Shape *shape, const Table *labels, uint32_t first_label, uint32_t at) {
    if (id_of(shape, at).x == NOT_CONSTANT) return first_label;
    const Entry *entry = table_find(labels, id_of(shape, at));
    return entry ? (uint32_t)small_integer(entry->value) : NONE;
}

static void warn_of_goto(Source *source, const Shape *shape, uint32_t at, bool exists) {
    Buffer id = {0};
    wordy_append_id(&id, shape, at);
    source_warning(
        source, shape->tokens[at].position,
        exists ? "this GOTO does nothing: LABEL %s cannot have run yet, and a label exists only once it "
                 "has; to skip ahead, use AND or OR"
               : "this GOTO does nothing: there is no LABEL %s; add one before it",
        buffer_string(&id));
    VECTOR_FREE(id);
}

/* A statement, or what an AND or OR decides on. Anywhere else a GOTO to no label is a short way to say 0. */
static bool *find_commands(const Shape *shape) {
    bool *commands = memory_allocate(shape->count + 1, sizeof *commands);
    for (uint32_t at = 0; at < shape->count; at++) {
        commands[at] |= shape->expressions[at].statement;
        WordyCommand command = shape->tokens[at].command;
        if (command == WORDY_AND || command == WORDY_OR) commands[token_after(shape, at + 1)] = true;
    }
    return commands;
}

/* A later LABEL can have run only if some chain of jumps leads back from it. */
static void check_jumps(Source *source, const Shape *shape) {
    Table labels = {0};
    uint32_t first_label = NONE;
    bool computed = false;
    for (uint32_t at = shape->count; at-- > 0 && !computed;) {
        if (shape->tokens[at].command != WORDY_LABEL || is_cut_short(shape, at)) continue;
        computed = id_of(shape, at).x == NOT_CONSTANT;
        if (!computed) table_find_or_add(&labels, id_of(shape, at))->value = small(first_label = at);
    }

    /* By token: the last one from which the program can come back here. */
    uint32_t *reach = memory_allocate(shape->count, sizeof *reach);
    for (uint32_t at = 0; at < shape->count && !computed; at++) {
        if (shape->tokens[at].command != WORDY_GOTO) continue;
        uint32_t target = first_target(shape, &labels, first_label, at);
        if (target != NONE) reach[target] = MAX(reach[target], token_after(shape, at) - 1);
    }
    bool *commands = find_commands(shape);
    for (uint32_t at = 0, end = 0, seen = 0; at < shape->count && !computed; at++) {
        for (end = MAX(end, at); seen <= end; seen++) end = MAX(end, reach[seen]);
        if (shape->tokens[at].command != WORDY_GOTO || id_of(shape, at).x == NOT_CONSTANT) continue;
        uint32_t target = first_target(shape, &labels, first_label, at);
        bool is_missing = target == NONE && commands[at] && !wordy_name_at(shape, at + 1);
        if (is_missing || (target != NONE && target > end)) warn_of_goto(source, shape, at, target != NONE);
    }
    memory_free(commands);
    memory_free(reach);
    table_free(&labels);
}

void wordy_check(Source *source, const Shape *shape) {
    check_jumps(source, shape);
    check_ending(source, shape);
}
