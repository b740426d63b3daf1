/* Cuts the chosen blocks into regions, and numbers their entries.
 *
 * A region is a tree of blocks: each joins the region that all ways to it come from, and a small loop joins
 * as a whole. So most regions have one entry, and all are small, which keeps the C compiler's time linear. */
#include "compiler/native/flow.h"

/* What is known of the ways to a block, as regions are given out. */
typedef struct {
    uint32_t ways, agreeing; /* How many there are, and how many of those so far are from `region`. */
    uint32_t region;
    bool is_seen, is_outside_functions;
} Arrivals;

/* The outermost loop round the block that fits a region, or NULL. */
static Loop *whole_loop(const Flow *flow, const Block *block) {
    Loop *whole = NULL;
    for (uint32_t loop = block->loop; loop != NONE && flow->loops.items[loop].weight <= flow->cuts.loop;
         loop = whole->parent)
        whole = &flow->loops.items[loop];
    return whole;
}

/* Appends the blocks that are not yet seen, each after all that it leads to. */
static void search(const Flow *flow, Arrivals *arrivals, uint32_t first, Indexes *order) {
    VECTOR(Visit) visits = {0};
    arrivals[first].is_seen = true;
    for (VECTOR_PUSH(visits, (Visit){first, 0}); visits.count;) {
        Visit *visit = &VECTOR_LAST(visits);
        const Block *block = &flow->blocks.items[visit->block];
        if (visit->edges_done == block->edge_count) {
            VECTOR_PUSH(*order, VECTOR_POP(visits).block);
            continue;
        }
        const uint32_t *edge = &flow->edges.items[block->first_edge + visit->edges_done++];
        if (arrivals[*edge].is_seen || is_c_call(flow, block, edge)) continue;
        arrivals[*edge].is_seen = true;
        VECTOR_PUSH(visits, (Visit){*edge, 0});
    }
    VECTOR_FREE(visits);
}

/* The VM enters a C function only at its start, so a loop inside one is in a region too. */
static bool needs_region(const Flow *flow, const Arrivals *arrivals, uint32_t index) {
    const Block *block = &flow->blocks.items[index];
    return block->is_chosen && (arrivals[index].is_outside_functions || block->loop != NONE);
}

static bool is_way_in(const Flow *flow, const Block *block, const uint32_t *edge) {
    const Loop *loop = whole_loop(flow, block);
    return !is_c_call(flow, block, edge) && (!loop || loop != whole_loop(flow, &flow->blocks.items[*edge]));
}

/* A join also goes with the block that falls into it. That saves a hop there, and costs a switch on the other
 * ways in. */
static uint32_t region_falling_into(const Flow *flow, const Block *block) {
    Opcode last = block->start ? last_of(flow, block - 1)->opcode : OP_HALT;
    return has_label(last) || opcode_info[last].class == CLASS_FINAL ? NONE : block[-1].region;
}

static void place(Flow *flow, Arrivals *arrivals, uint32_t index, bool is_one_region) {
    Block *block = &flow->blocks.items[index];
    const Arrivals *here = &arrivals[index];
    Loop *loop = whole_loop(flow, block);
    uint32_t region = loop ? loop->region : NONE;
    if (region == NONE) {
        size_t weight = loop ? loop->weight : block->weight;
        size_t most = is_one_region ? SIZE_MAX : block->has_address ? flow->cuts.loop : flow->cuts.tree;
        region = is_one_region                                ? 0
                 : here->ways && here->agreeing == here->ways ? here->region
                                                              : region_falling_into(flow, block);
        if (region >= flow->regions.count || flow->regions.items[region].weight + weight > most) {
            region = (uint32_t)flow->regions.count;
            VECTOR_PUSH(flow->regions, (Region){.first_block = NONE});
        }
        flow->regions.items[region].weight += weight;
        if (loop) loop->region = region;
    }
    block->region = region;
    EACH_EDGE(edge, flow, block) {
        Arrivals *next = &arrivals[*edge];
        if (!is_way_in(flow, block, edge)) continue;
        if (!next->agreeing) next->region = region;
        next->agreeing += next->region == region && !block->jumps_by_table;
    }
}

static void number_entries(Flow *flow) {
    flow->blocks.items[flow->block_at[flow->survey.start]].entry = true;
    VECTOR_EACH(block, flow->blocks) {
        if (!block->is_reached) continue;
        block->entry |= block->is_header;
        const Procedure *callee = callee_of(flow, block);
        EACH_EDGE(edge, flow, block) {
            Block *next = &flow->blocks.items[*edge];
            if (is_c_call(flow, block, edge) && block->is_chosen) continue;
            next->is_entered_in_memory |= next->region != block->region || block->jumps_by_table ||
                                          (is_by_stack(callee) && next->start == block->end);
            next->entry |= next->is_entered_in_memory || last_of(flow, block)->opcode == OP_BOX_JUMP;
        }
    }
    for (uint32_t index = 0; index < flow->blocks.count; index++) {
        Block *block = &flow->blocks.items[index];
        if (block->region == NONE) block->entry = 0;
        if (!block->entry) continue;
        VECTOR_PUSH(flow->entries, index);
        block->entry = (uint32_t)flow->entries.count;
        flow->regions.items[block->region].entry_count++;
    }
}

void flow_cut_regions(Flow *flow) {
    Arrivals *arrivals = memory_allocate(flow->blocks.count, sizeof *arrivals);
    Indexes order = {0};
    search(flow, arrivals, flow->block_at[flow->survey.start], &order);
    VECTOR_EACH(index, order) arrivals[*index].is_outside_functions = true;
    VECTOR_EACH(procedure, flow->procedures) {
        if (!arrivals[procedure->block].is_seen) search(flow, arrivals, procedure->block, &order);
    }
    size_t weight = 0;
    VECTOR_EACH(index, order) {
        const Block *block = &flow->blocks.items[*index];
        if (!needs_region(flow, arrivals, *index)) continue;
        weight += block->weight;
        EACH_EDGE(edge, flow, block) arrivals[*edge].ways += is_way_in(flow, block, edge);
    }
    for (size_t i = order.count; i-- > 0;)
        if (needs_region(flow, arrivals, order.items[i]))
            place(flow, arrivals, order.items[i], weight <= flow->cuts.loop);
    for (uint32_t index = (uint32_t)flow->blocks.count; index-- > 0;) {
        Block *block = &flow->blocks.items[index];
        if (block->region == NONE) continue;
        block->next_in_region = flow->regions.items[block->region].first_block;
        flow->regions.items[block->region].first_block = index;
    }
    number_entries(flow);
    memory_free(arrivals);
    VECTOR_FREE(order);
}
