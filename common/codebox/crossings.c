#include "common/codebox/crossings.h"

#include "common/numbers/work.h"

/* The last level has one block, for the whole lane. */
static int block_bits(unsigned level) {
    return 6 + 4 * (int)level;
}

static Key block_key(Lane lane, int64_t block, unsigned level) {
    return (Key){lane.line, small(block), level << 1 | lane.axis};
}

void crossings_add(CrossingIndex *index, Crossing crossing) {
    Span span = crossing.span;
    int64_t from = number_saturate(span.from), to = span.to == ENDLESS ? SMALL_MAX : number_saturate(span.to);
    unsigned level = 0;
    while (to > from && (to - from) >> block_bits(level)) level++;
    Axis axis = span.lane.axis;
    index->levels[axis] |= 1U << level;
    index->last_line[axis] = MAX(index->last_line[axis], number_saturate(span.lane.line));
    for (int64_t block = from >> block_bits(level); block <= to >> block_bits(level); block++) {
        work_charge(1, RATE_INDEXED_ITEM);
        VECTOR_RESERVE(index->by_block, 1);
        Entry *entry = table_find_or_add(&index->blocks, block_key(span.lane, block, level));
        if (index->blocks.count > index->by_block.count) {
            entry->value = small((int64_t)index->by_block.count);
            VECTOR_PUSH(index->by_block, (Crossings){0});
        }
        VECTOR_PUSH(index->by_block.items[small_integer(entry->value)], crossing);
    }
}

size_t crossings_near(const CrossingIndex *index, Lane lane, Value place, Crossings *lists[CROSSING_LEVELS]) {
    if (number_saturate(lane.line) > index->last_line[lane.axis]) return 0;
    size_t count = 0;
    for (uint32_t levels = index->levels[lane.axis]; levels; levels &= levels - 1) {
        unsigned level = (unsigned)__builtin_ctz(levels);
        const Entry *entry =
            table_find(&index->blocks, block_key(lane, number_saturate(place) >> block_bits(level), level));
        if (entry) lists[count++] = &index->by_block.items[small_integer(entry->value)];
    }
    return count;
}

void crossings_mark(const Crossings *crossings) {
    VECTOR_EACH(crossing, *crossings) {
        objects_mark((Value[]){crossing->span.lane.line, crossing->span.from, crossing->span.to}, 3);
    }
}

void crossing_index_mark(const CrossingIndex *index) {
    table_mark(&index->blocks);
    VECTOR_EACH(crossings, index->by_block) crossings_mark(crossings);
}

void crossing_index_free(CrossingIndex *index) {
    table_free(&index->blocks);
    VECTOR_EACH(crossings, index->by_block) VECTOR_FREE(*crossings);
    VECTOR_FREE(index->by_block);
    *index = (CrossingIndex){0};
}
