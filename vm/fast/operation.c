/* Writes one operation: picks a handler for where its operands are, and fuses it with its neighbour if a
 * handler for the pair exists. Fusing changes only the first handler word, so the layout stays the same. */
#include "vm/fast/emitter.h"

enum { MOST_CHOICES = 4 };

/* The ways to name one operand, best first. */
typedef struct {
    uint8_t wheres[MOST_CHOICES];
    int count;
    Place place;
} Choices;

void *operation_take_words(Emitter *emitter, size_t count) {
    emitter->next += count;
    return emitter->next - count;
}

void operation_finish(Emitter *emitter) {
    const Handlers *handlers = &emitter->trace->handlers;
    const void *pair =
        emitter->unfused ? handlers_find(handlers, emitter->unfused_shape, emitter->last_shape) : NULL;
    if (pair) emitter->unfused->handler = pair;
    if (pair && emitter->cache->handlers_used)
        emitter->cache
            ->handlers_used[handlers_position(handlers, emitter->unfused_shape, emitter->last_shape)] = true;
    emitter->unfused = pair ? NULL : emitter->last;
    emitter->unfused_shape = emitter->last_shape;
}

static void begin_handler(Emitter *emitter, Shape shape, const void *handler) {
    operation_finish(emitter);
    emitter->last = operation_take_words(emitter, 1);
    emitter->last->handler = handler;
    emitter->last_shape = shape;
}

void operation_begin_shape(Emitter *emitter, Shape shape) {
    begin_handler(emitter, shape, handlers_find(&emitter->trace->handlers, shape, 0));
}

static void fill_word(Emitter *emitter, Word *word, Where where, Place place) {
    if (place.where == IN_SLOT) {
        word->number = place.slot * (int64_t)sizeof(Value) + (where == IN_MEMORY);
    } else if (where == IN_IMMEDIATE) {
        word->value = place.value;
    } else if (place.where == IN_IMMEDIATE) {
        word->cell = cache_allocate(emitter->cache, sizeof(Value));
        *word->cell = place.value;
    } else if (place.by_address) {
        heap_pin(&emitter->trace->vm->heap, place.value, &word->cell);
    } else {
        word->cell = cell_of(place);
    }
}

static void write_place(Emitter *emitter, Where where, Place place) {
    if (where > IN_ACCUMULATOR) fill_word(emitter, operation_take_words(emitter, 1), where, place);
}

void operation_refer(Emitter *emitter, Word *word, Ref ref) {
    fill_word(emitter, word, IN_MEMORY, node_of(emitter, ref)->place);
}

static void offer(Choices *choices, Where where) {
    choices->wheres[choices->count++] = where;
    if (where == IN_SLOT || where == IN_CELL) choices->wheres[choices->count++] = IN_MEMORY;
}

static void find_choices(Choices *choices, const Emitter *emitter, Ref ref, bool any_immediate) {
    choices->count = 0;
    choices->place = node_of(emitter, ref)->place;
    Where where = choices->place.where;
    if (ref && ref == emitter->accumulator) offer(choices, IN_ACCUMULATOR);
    if (where == IN_IMMEDIATE && (any_immediate || is_small(choices->place.value)))
        offer(choices, IN_IMMEDIATE);
    if (where != IN_ACCUMULATOR) offer(choices, where == IN_IMMEDIATE ? IN_CELL : where);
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
    const void *handler = handlers_find(&emitter->trace->handlers, shape, 0);
    if (!handler) return false;
    begin_handler(emitter, shape, handler);
    write_place(emitter, a->wheres[i], a->place);
    write_place(emitter, b->wheres[j], b->place);
    return true;
}

/* Writes the handler and two operands. Returns how to name the third place, or WHERE_COUNT if no handler
 * fits. */
static Where try_choices(Emitter *emitter, Action action, const Choices *a, const Choices *b,
                         const Choices *third) {
    for (int i = 0; i < a->count; i++)
        for (int j = 0; j < b->count; j++)
            for (int k = 0; k < third->count; k++)
                if (try_shape(emitter, action, a, i, b, j, third->wheres[k]) ||
                    try_shape(emitter, exchanged(action), b, j, a, i, third->wheres[k]))
                    return third->wheres[k];
    return WHERE_COUNT;
}

void *operation_write(Emitter *emitter, Action action, Operands operands, Place destination,
                      size_t extras_size) {
    static const uint8_t extras_sizes[] = {
#define ACTION(name, Extras) sizeof(Extras),
#include "vm/fast/actions.def"
#undef ACTION
    };
    TRAP_UNLESS(extras_size == extras_sizes[action]);
    (void)extras_sizes;

    /* Every action has handlers for operands in slots and cells, so at worst the accumulator is stored. */
    Choices a, b, third = {.place = destination};
    offer(&third, destination.where);
    Where where = WHERE_COUNT;
    for (int tries = 0; where == WHERE_COUNT; tries++) {
        TRAP_UNLESS(tries < 2);
        if (tries) places_spill(emitter, emitter->accumulator);
        find_choices(&a, emitter, operands.a, action == DO_move);
        find_choices(&b, emitter, operands.b, action == DO_store || action == DO_far_store);
        if (operands.c) find_choices(&third, emitter, operands.c, false);
        where = try_choices(emitter, action, &a, &b, &third);
    }
    if (operands.c) write_place(emitter, where, third.place);
    void *extras = operation_take_words(emitter, (extras_size + sizeof(Word) - 1) / sizeof(Word));
    if (!operands.c) write_place(emitter, where, third.place);
    return extras;
}

void operation_move(Emitter *emitter, Ref ref, Place destination) {
    if (destination.where == IN_ACCUMULATOR && emitter->accumulator == ref) return;
    operation_write(emitter, DO_move, (Operands){.a = ref}, destination, 0);
    if (destination.where == IN_ACCUMULATOR) emitter->accumulator = ref;
}
