/* A loop is a strongly connected set of blocks, and its header is the first that is reached. The loops inside
 * it are those that remain without the edges to that. A call counts as an edge, so a recursion is a loop too.
 */
#include "compiler/native/flow.h"

/* Each level of nesting is one more pass over the code. */
enum { DEEPEST_LOOP = 8 };

/* Tarjan's algorithm, with its own stack. */
typedef struct {
    Flow *flow;
    uint32_t loop;            /* That is being taken apart, or NONE. */
    uint32_t *order, *lowest; /* By block. The order is NONE once its set is complete. */
    uint32_t clock;
    uint32_t *searched; /* By block: 2 plus the loop whose search saw it last. */
    VECTOR(Visit) visits;
    Indexes open;
} Search;

bool loop_contains(const Flow *flow, uint32_t loop, const Block *block) {
    uint32_t inner = block->loop;
    while (inner != loop && inner != NONE) inner = flow->loops.items[inner].parent;
    return inner == loop;
}

static bool is_followed(const Search *search, uint32_t to) {
    const Flow *flow = search->flow;
    return search->loop == NONE || (to != flow->loops.items[search->loop].header &&
                                    loop_contains(flow, search->loop, &flow->blocks.items[to]));
}

static void begin_visit(Search *search, uint32_t block) {
    search->searched[block] = search->loop + 2;
    search->order[block] = search->lowest[block] = search->clock++;
    search->flow->blocks.items[block].is_reached = true;
    VECTOR_PUSH(search->visits, (Visit){block, 0});
    VECTOR_PUSH(search->open, block);
}

static void close_set(Search *search, uint32_t root) {
    Flow *flow = search->flow;
    bool is_loop = VECTOR_LAST(search->open) != root;
    EACH_EDGE(edge, flow, &flow->blocks.items[root]) is_loop |= *edge == root && is_followed(search, root);
    uint32_t depth = search->loop == NONE ? 1 : flow->loops.items[search->loop].depth + 1;
    if (is_loop) VECTOR_PUSH(flow->loops, (Loop){root, search->loop, depth, .region = NONE});
    flow->blocks.items[root].is_header |= is_loop;
    for (uint32_t member = NONE; member != root;) {
        Block *block = &flow->blocks.items[member = VECTOR_POP(search->open)];
        search->order[member] = NONE;
        if (!is_loop) continue;
        block->loop = (uint32_t)flow->loops.count - 1;
        const Instruction *last = last_of(flow, block);
        VECTOR_LAST(flow->loops).random_turns +=
            last->opcode == OP_JUMP_TABLE && block->end > 1 && last[-1].opcode == OP_RANDOM;
        VECTOR_LAST(flow->loops).blocks += last->opcode != OP_CALL;
        VECTOR_LAST(flow->loops).size += block->end - block->start;
    }
}

static void search_from(Search *search, uint32_t first) {
    const Flow *flow = search->flow;
    for (begin_visit(search, first); search->visits.count;) {
        Visit *visit = &VECTOR_LAST(search->visits);
        uint32_t at = visit->block;
        if (visit->edges_done == flow->blocks.items[at].edge_count) {
            search->visits.count--;
            if (search->lowest[at] == search->order[at]) {
                close_set(search, at);
            } else {
                uint32_t *lowest = &search->lowest[VECTOR_LAST(search->visits).block];
                *lowest = MIN(*lowest, search->lowest[at]);
            }
            continue;
        }
        uint32_t to = flow->edges.items[flow->blocks.items[at].first_edge + visit->edges_done++];
        if (!is_followed(search, to)) continue;
        if (search->searched[to] != search->loop + 2)
            begin_visit(search, to);
        else
            search->lowest[at] = MIN(search->lowest[at], search->order[to]);
    }
}

static void mark_repeating(Flow *flow) {
    Indexes pending = {0};
    VECTOR_EACH(block, flow->blocks) {
        if (block->loop != NONE) VECTOR_PUSH(pending, (uint32_t)(block - flow->blocks.items));
        block->repeats = block->loop != NONE;
    }
    while (pending.count) {
        const Block *block = &flow->blocks.items[VECTOR_POP(pending)];
        /* What follows a loop runs once, unless it is inside a procedure that is called again and again. */
        bool spreads = block->loop == NONE || block->is_called_often;
        EACH_EDGE(edge, flow, block) {
            Block *next = &flow->blocks.items[*edge];
            bool is_call = callee_of(flow, block) && edge == flow->edges.items + block->first_edge;
            if (!(spreads || is_call) || next->is_called_often) continue;
            next->repeats = next->is_called_often = true;
            VECTOR_PUSH(pending, *edge);
        }
    }
    VECTOR_FREE(pending);
}

void flow_find_loops(Flow *flow) {
    size_t count = flow->blocks.count;
    Search search = {flow, NONE, memory_allocate(count, sizeof(uint32_t)),
                     memory_allocate(count, sizeof(uint32_t)),
                     .searched = memory_allocate(count, sizeof(uint32_t))};
    search_from(&search, flow->block_at[flow->survey.start]);
    for (search.loop = 0; search.loop < flow->loops.count; search.loop++) {
        search.clock = 0;
        if (flow->loops.items[search.loop].depth < DEEPEST_LOOP)
            search_from(&search, flow->loops.items[search.loop].header);
    }
    memory_free(search.order);
    memory_free(search.lowest);
    memory_free(search.searched);
    VECTOR_FREE(search.visits);
    VECTOR_FREE(search.open);
    mark_repeating(flow);
}
