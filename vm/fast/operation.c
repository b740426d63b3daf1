/* Writes one operation: picks a handler for where its operands are, and fuses it with its neighbour if a
 * handler for the pair exists. Fusing changes only the first handler word, so the layout stays the same. */
#include <assert.h>

#include "vm/fast/emitter.h"
#include "vm/fast/loop.h"

enum { OPERANDS = 3, MOST_CHOICES = 3 };

/* The ways to name one operand, best first. */
typedef struct {
    Where wheres[MOST_CHOICES];
    int count;
    Place place;
} Choices;

void operation_word(Emitter *emitter, Word word) {
    *emitter->next++ = word;
}

void operation_finish(Emitter *emitter) {
    const void *pair = emitter->unfused ? loop_handler(emitter->unfused_shape, emitter->last_shape) : NULL;
    if (pair) emitter->unfused->handler = pair;
    if (pair && emitter->cache->handlers_used)
        emitter->cache->handlers_used[loop_position(emitter->unfused_shape, emitter->last_shape)] = true;
    emitter->unfused = pair ? NULL : emitter->last;
    emitter->unfused_shape = emitter->last_shape;
}

void operation_begin_shape(Emitter *emitter, Shape shape) {
    operation_finish(emitter);
    emitter->last = emitter->next;
    emitter->last_shape = shape;
    operation_word(emitter, (Word){.handler = loop_handler(shape, 0)});
}

static void write_place(Emitter *emitter, Where where, Place place) {
    if (where == IN_SLOT) {
        operation_word(emitter, (Word){.number = place.slot * (int64_t)sizeof(Value)});
    } else if (where == IN_IMMEDIATE) {
        operation_word(emitter, (Word){.value = place.value});
    } else if (where == IN_CELL && place.where == IN_IMMEDIATE) {
        Value *constant = cache_allocate(emitter->cache, sizeof(Value));
        *constant = place.value;
        operation_word(emitter, (Word){.cell = constant});
    } else if (where == IN_CELL) {
        operation_word(emitter, (Word){.cell = place.cell});
    }
}

void operation_end(Emitter *emitter, Place destination) {
    write_place(emitter, destination.where, destination);
}

static Choices only(Place place) {
    return (Choices){{place.where}, 1, place};
}

static Choices choices_for(const Emitter *emitter, Ref ref, bool any_immediate) {
    if (!ref) return only((Place){.where = IN_NOTHING});
    Choices choices = {.place = emitter->trace->nodes[ref].place};
    Where where = choices.place.where;
    if (ref == emitter->accumulator) choices.wheres[choices.count++] = IN_ACCUMULATOR;
    if (where == IN_IMMEDIATE && (any_immediate || is_small(choices.place.value)))
        choices.wheres[choices.count++] = IN_IMMEDIATE;
    if (where != IN_ACCUMULATOR) choices.wheres[choices.count++] = where == IN_IMMEDIATE ? IN_CELL : where;
    return choices;
}

/* The action that gives the same result with its operands exchanged, or ACTION_COUNT. */
static Action exchanged(Action action) {
    if (action >= DO_if_less && action <= DO_if_not_less)
        return DO_if_less - 1 + mirrored(action - DO_if_less + 1);
    return action == DO_add || action == DO_multiply ? action : ACTION_COUNT;
}

static bool try_shape(Emitter *emitter, Action action, const Choices *a, int i, const Choices *b, int j,
                      Where third) {
    if (action == ACTION_COUNT) return false;
    Shape shape = SHAPE(action, a->wheres[i], b->wheres[j], third);
    if (!loop_handler(shape, 0)) return false;
    operation_begin_shape(emitter, shape);
    write_place(emitter, a->wheres[i], a->place);
    write_place(emitter, b->wheres[j], b->place);
    return true;
}

/* Returns where the third operand is taken from, or WHERE_COUNT if no handler fits. */
static Where try_choices(Emitter *emitter, Action action, Choices a, Choices b, Choices third) {
    for (int i = 0; i < a.count; i++)
        for (int j = 0; j < b.count; j++)
            for (int k = 0; k < third.count; k++)
                if (try_shape(emitter, action, &a, i, &b, j, third.wheres[k]) ||
                    try_shape(emitter, exchanged(action), &b, j, &a, i, third.wheres[k]))
                    return third.wheres[k];
    return WHERE_COUNT;
}

/* Every action has handlers for operands in slots and cells, so at worst the accumulator is stored. */
static Where begin(Emitter *emitter, Action action, const Ref refs[OPERANDS], Place destination) {
    for (bool stored = false;; stored = true) {
        Where third = try_choices(emitter, action, choices_for(emitter, refs[0], action == DO_move),
                                  choices_for(emitter, refs[1], action == DO_store),
                                  refs[2] ? choices_for(emitter, refs[2], false) : only(destination));
        if (third != WHERE_COUNT) return third;
        assert(!stored);
        (void)stored;
        places_rescue(emitter, emitter->accumulator);
    }
}

void operation_begin(Emitter *emitter, Action action, Ref a, Ref b, Place destination) {
    begin(emitter, action, (Ref[]){a, b, 0}, destination);
}

void operation_begin_three(Emitter *emitter, Action action, Ref a, Ref b, Ref c) {
    Where where = begin(emitter, action, (Ref[]){a, b, c}, (Place){0});
    write_place(emitter, where, emitter->trace->nodes[c].place);
}

void operation_move(Emitter *emitter, Ref ref, Place destination) {
    if (destination.where == IN_ACCUMULATOR && emitter->accumulator == ref) return;
    operation_begin(emitter, DO_move, ref, 0, destination);
    operation_end(emitter, destination);
    if (destination.where == IN_ACCUMULATOR) emitter->accumulator = ref;
}
