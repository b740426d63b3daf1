/* The code is a hash table: a jump on the ID's remainder, and then a comparison with each ID in that bucket.
 */
#include "compiler/wordy/label_search.h"

#include "common/numbers/number.h"

/* Chains the labels of each bucket through `next`, each as its index plus 1. Returns whether any two collide.
 */
static bool fill_buckets(const KnownLabels *labels, uint32_t size, uint32_t *first, uint32_t *next) {
    bool collides = false;
    memset(first, 0, size * sizeof *first);
    for (uint32_t i = 0; i < labels->count; i++) {
        uint32_t *bucket =
            &first[small_integer(number_remainder(labels->items[i].id, small(size), ROUND_FLOOR))];
        collides |= *bucket != 0;
        next[i] = *bucket;
        *bucket = i + 1;
    }
    return collides;
}

/* A constant lets the VM see where the GOTO goes. */
static void emit_match(Builder *builder, KnownLabel label, Label missing) {
    emit(builder, OP_DUP);
    emit_push(builder, label.id);
    emit(builder, OP_EQUAL);
    Label other = emit_forward(builder, OP_JUMP_IF_ZERO);
    emit_with(builder, OP_GET, label.holder);
    if (label.resume) {
        emit_with(builder, OP_JUMP_IF_ZERO, missing);
        emit_push(builder, small(label.resume));
    }
    emit_counted(builder, OP_SLIDE, 1);
    emit(builder, OP_RETURN);
    label_bind(builder, other);
}

void wordy_emit_label_search(Builder *builder, const KnownLabels *labels) {
    uint32_t size = 1;
    while (size < labels->count) size *= 2;
    uint32_t *first = memory_allocate(2 * (size_t)size + 1, sizeof *first),
             *next = memory_allocate(labels->count, sizeof *next);
    /* A power of two is quickest, but IDs that count in tens or hundreds need a size that shares no factor
     * with those. */
    if (fill_buckets(labels, size, first, next)) {
        size = (2 * size + 1) % 5 ? 2 * size + 1 : 2 * size - 1;
        fill_buckets(labels, size, first, next);
    }
    Label buckets = label_new_range(builder, size), missing = label_new(builder);
    emit(builder, OP_DUP);
    emit_apply(builder, OP_MOD_FLOOR, size);
    emit_table(builder, buckets, size);
    for (uint32_t bucket = 0; bucket < size; bucket++) {
        label_bind(builder, buckets + bucket);
        for (uint32_t i = first[bucket]; i; i = next[i - 1])
            emit_match(builder, labels->items[i - 1], missing);
        emit_with(builder, OP_JUMP, missing);
    }
    label_bind(builder, missing);
    emit(builder, OP_DROP);
    emit_push(builder, 0);
    emit(builder, OP_RETURN);
    memory_free(first);
    memory_free(next);
}
