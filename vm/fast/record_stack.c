/* Simulates the instructions that arrange the stack.
 *
 * Whatever they need of its depth becomes part of the one check at the start of the trace. Those that
 * reach for the bottom have two ways. A shallow stack is taken in whole, and the trace then runs only at
 * that exact depth. A deep one has its bottom below every simulated slot, and is changed for real. */
#include "vm/fast/trace.h"

/* More of either would make more rotations free, and more traces. */
enum {
    SHALLOW = 6, /* A stack up to this deep is simulated whole. */
    /* After this many traces for different depths from one point, the next should serve for any. */
    MOST_VERSIONS = 3,
};

static uint64_t actual_depth(const Trace *trace) {
    return stack_depth(&trace->vm->stack);
}

static int64_t depth_beyond_first(const Trace *trace) {
    return trace->height - trace->bottom.shift;
}

static bool require_depth(Trace *trace, uint64_t count) {
    if (actual_depth(trace) < count) return false;
    if (!trace->bottom.opened)
        trace->required.least = MAX(trace->required.least, (int64_t)count - depth_beyond_first(trace));
    return true;
}

bool simulate_depth(Trace *trace, uint64_t count) {
    if (count > LONGEST_MOVE || !require_depth(trace, count)) return false;
    while (trace->low > trace->height - (int)count) {
        int slot = --trace->low;
        *slot_at(trace, slot) = node_add(trace, (Node){NODE_FOUND, .place = {IN_SLOT, .slot = slot}});
        /* Until now it was part of every snapshot without being named. */
        trace->nodes[trace->count - 1].last_use = end_of(trace->count - 1);
    }
    return true;
}

static bool simulate_whole_stack(Trace *trace) {
    if (!simulate_depth(trace, actual_depth(trace))) return false;
    if (!trace->bottom.opened) trace->required.most = trace->first_depth;
    return true;
}

/* Simulates `count` values, or all if there are fewer, and says how many that is. */
static bool simulate_up_to(Trace *trace, uint64_t count, int *simulated) {
    uint64_t depth = actual_depth(trace);
    *simulated = (int)MIN(MIN(count, depth), LONGEST_MOVE);
    return count <= depth ? simulate_depth(trace, count) : simulate_whole_stack(trace);
}

void simulate_push(Trace *trace, Ref ref) {
    *slot_at(trace, trace->height++) = ref;
}

Ref simulate_pop(Trace *trace) {
    Ref ref = *slot_at(trace, --trace->height);
    const Node *node = &trace->nodes[ref];
    return node->known && node->kind != NODE_CONSTANT ? node_constant(trace, node->value) : ref;
}

static Ref *from_top(Trace *trace, int below) {
    return slot_at(trace, trace->height - 1 - below);
}

static void move_to_top(Trace *trace, int below) {
    for (; below > 0; below--) SWAP(*from_top(trace, below), *from_top(trace, below - 1));
}

static void move_from_top(Trace *trace, int below) {
    for (int i = 0; i < below; i++) SWAP(*from_top(trace, i), *from_top(trace, i + 1));
}

static bool change_bottom_for_real(Trace *trace, bool taking, uint64_t index) {
    const Stack *stack = &trace->vm->stack;
    if (trace->bottom.opened || index > LONGEST_MOVE || (!taking && stack->base == stack->floor))
        return false;
    if (!require_depth(trace, (uint64_t)(trace->height - trace->low) + index + taking)) return false;
    if (taking) {
        simulate_push(trace, node_add(trace, (Node){NODE_TAKE_BOTTOM, .number = (int64_t)index}));
    } else {
        uint16_t no_room = take_snapshot(trace, EXIT_RETRY, trace->vm->pc);
        Ref value = simulate_pop(trace);
        node_add(trace, (Node){NODE_PUT_BOTTOM, .a = value, .snapshot = no_room, .number = (int64_t)index});
    }
    trace->bottom.shift += taking ? 1 : -1;
    return true;
}

static bool may_fix_depth(const Trace *trace) {
    bool fixed = trace->bottom.opened || trace->required.least == trace->required.most;
    return fixed || trace->lineage.version < MOST_VERSIONS;
}

static bool record_bottom(Trace *trace, bool taking, uint64_t index) {
    uint64_t depth = actual_depth(trace);
    if ((depth > SHALLOW || !may_fix_depth(trace)) && change_bottom_for_real(trace, taking, index))
        return true;
    if (!may_fix_depth(trace) || !simulate_whole_stack(trace)) return false;
    (taking ? move_to_top : move_from_top)(trace, (int)(depth - 1 - MIN(index, depth - 1)));
    return true;
}

static bool record_copy(Trace *trace, uint64_t below) {
    if (!require_depth(trace, below + 1)) return false;
    int64_t slot = trace->height - 1 - (int64_t)below;
    bool simulated = slot >= trace->low || simulate_depth(trace, below + 1);
    simulate_push(trace, simulated ? *slot_at(trace, (int)slot)
                                   : node_add(trace, (Node){NODE_PEEK, .number = slot}));
    return true;
}

static bool record_reverse(Trace *trace) {
    if (!may_fix_depth(trace) || !simulate_whole_stack(trace)) return false;
    for (int i = 0, j = (int)actual_depth(trace) - 1; i < j; i++, j--)
        SWAP(*from_top(trace, i), *from_top(trace, j));
    return true;
}

static bool record_pad(Trace *trace, uint64_t count, Value filler) {
    if (require_depth(trace, count)) return true;
    if (count > LONGEST_MOVE || !simulate_whole_stack(trace)) return false;
    Ref constant = node_constant(trace, filler);
    for (int depth = (int)actual_depth(trace); depth < (int)count; depth++) {
        simulate_push(trace, constant);
        move_from_top(trace, depth);
    }
    return true;
}

static bool record_open(Trace *trace) {
    const Node *count = &trace->nodes[*from_top(trace, 0)];
    if (!count->known || trace->opened_count == MOST_OPENED) return false;
    uint64_t moved = index_of(count->value, 0);
    if (moved > LONGEST_MOVE || !simulate_depth(trace, moved + 1)) return false;
    int floor = --trace->height - (int)moved;
    trace->lower_bottoms[trace->opened_count++] = trace->bottom;
    trace->bottom = (Bottom){.opened = true, floor, node_add(trace, (Node){NODE_OPEN, .number = floor})};
    return true;
}

static bool record_close(Trace *trace) {
    if (!trace->bottom.opened) return false;
    /* If nothing looked at the new stack or its registers, it need never exist. */
    bool seen = false;
    for (Ref ref = trace->bottom.opener + 1; ref < trace->count; ref++) {
        const Node *node = &trace->nodes[ref];
        seen |= node->snapshot || node->place.region == REGION_REGISTERS;
    }
    if (seen)
        node_add(trace, (Node){.kind = NODE_CLOSE});
    else
        trace->nodes[trace->bottom.opener].kind = NODE_DEAD;
    trace->bottom = trace->lower_bottoms[--trace->opened_count];
    return true;
}

static bool record_counted(Trace *trace, Opcode opcode, uint64_t count) {
    int reached;
    if (!simulate_up_to(trace, count + (opcode != OP_DISCARD), &reached)) return false;
    switch (opcode) {
    case OP_PICK: move_to_top(trace, reached - 1); break;
    case OP_PLACE: move_from_top(trace, reached - 1); break;
    case OP_DISCARD: trace->height -= reached; break;
    default: *from_top(trace, reached - 1) = *from_top(trace, 0); trace->height -= reached - 1;
    }
    return true;
}

bool record_stack_instruction(Trace *trace, const Instruction *instruction) {
    uint64_t count = instruction->count;
    switch (instruction->opcode) {
    case OP_PUSH: simulate_push(trace, node_constant(trace, instruction->value)); return true;
    case OP_DUP: simulate_push(trace, *from_top(trace, 0)); return true;
    case OP_SWAP: move_to_top(trace, 1); return true;
    case OP_DROP: trace->height--; return true;
    case OP_COPY: return record_copy(trace, count);
    case OP_REPLICATE:
        if (count > LONGEST_MOVE) return false;
        for (Ref ref = *slot_at(trace, --trace->height); count; count--) simulate_push(trace, ref);
        return true;
    case OP_DEPTH:
        simulate_push(trace, trace->bottom.opened ? node_constant(trace, small((int64_t)actual_depth(trace)))
                                                  : node_depth(trace, depth_beyond_first(trace)));
        return true;
    case OP_NEED: return require_depth(trace, count);
    case OP_PAD: return record_pad(trace, count, small(instruction->a));
    case OP_PICK_BOTTOM: return record_bottom(trace, true, count);
    case OP_PLACE_BOTTOM: return record_bottom(trace, false, count);
    case OP_REVERSE: return record_reverse(trace);
    case OP_OPEN_STACK: return record_open(trace);
    case OP_CLOSE_STACK: return record_close(trace);
    case OP_SLIDE:
    case OP_DISCARD:
    case OP_PICK:
    case OP_PLACE: return record_counted(trace, instruction->opcode, count);
    default: return false;
    }
}
