/* What is known at the start of each block, and how one block gets to the next. The top values travel in the
 * function's variables s0, s1... or d0, d1..., from the top down. */
#include <stdlib.h>

#include "common/codebox/lower.h"
#include "compiler/native/translator.h"

enum {
    MOST_VERSIONS = 4,  /* Of a block. More would convert fewer doubles, and make more C. */
    DEEPEST_KNOWN = 16, /* A bound on the depth that is passed on, so that a loop which pushes settles. */
    /* Instructions. Fewer would make more exits, and more would have the VM redo more. */
    CHECKPOINT_EVERY = 48,
};

static const Block *block_of(const Translator *t, const Version *version) {
    return &t->flow->blocks.items[version->block];
}

static int carried(const Translator *t, const Version *version) {
    return t->procedure ? version->depth : MIN(version->depth, block_of(t, version)->reach);
}

static uint64_t cells_of(const Translator *t, const Version *version) {
    uint32_t loop = block_of(t, version)->loop;
    return loop == NONE ? 0 : t->flow->loops.items[loop].cells;
}

static const Operand *from_top(const State *state, int index) {
    return index < state->count ? &state->values[state->count - 1 - index] : NULL;
}

/* The one for these doubles, or when there are too many, one that has at least those, or else the first. */
static uint32_t find_version(Translator *t, uint32_t block, unsigned reals) {
    uint32_t *link = &t->unit->first_versions[block], nearest = *link;
    for (int count = 0; *link != NONE; link = &t->versions.items[*link].next) {
        TRAP_UNLESS(*link < t->versions.count);
        if (t->versions.items[*link].reals == reals) return *link;
        if (!(reals & ~t->versions.items[*link].reals)) nearest = *link;
        if (++count == MOST_VERSIONS) return nearest;
    }
    *link = (uint32_t)t->versions.count;
    VECTOR_PUSH(t->versions, (Version){block, NONE, reals, .depth = -1});
    return (uint32_t)t->versions.count - 1;
}

/* Forgets what does not hold of the present state too. */
static void widen(Translator *t, uint32_t index) {
    const State *state = &t->state;
    TRAP_UNLESS(t->versions.items);
    Version *version = &t->versions.items[index], before = *version;
    int depth =
        t->procedure ? state->count : MAX(MIN(known_depth(state), DEEPEST_KNOWN), block_of(t, version)->must);
    bool is_new = version->depth < 0;
    version->depth = is_new ? depth : MIN(version->depth, depth);
    version->is_full = is_new || version->is_full == state->is_full ? state->is_full : UNKNOWN_FLAG;
    for (int i = 0; i < MOST_IN_FRAME; i++) {
        const Operand *operand =
            i < carried(t, version) && !(version->reals >> i & 1) ? from_top(state, i) : NULL;
        bool is_constant = operand && operand->type == IS_CONSTANT;
        if (is_new && is_constant) {
            version->constants |= 1U << i;
            version->values[i] = operand->least;
        }
        if (!is_constant || operand->least != version->values[i]) version->constants &= ~(1U << i);
    }
    bool changed = version->depth != before.depth || version->constants != before.constants ||
                   version->is_full != before.is_full;
    if (changed && !version->is_queued) VECTOR_PUSH(t->queue, index);
    version->is_queued |= changed;
}

void arrive(Translator *t, const Version *version) {
    State *state = &t->state;
    int count = carried(t, version);
    require_depth(t, version->depth);
    hold(t, count, version->reals);
    for (int i = 0; i < count; i++) {
        Operand *operand = &state->values[state->count - 1 - i];
        *operand = (version->reals >> i & 1 ? as_real : as_small)(t, *operand);
        if (version->constants >> i & 1 &&
            (operand->type != IS_CONSTANT || operand->least != version->values[i]))
            leave_if(t, "%s != %s", NAME(*operand), NAME(constant(version->values[i])));
    }
    if (version->is_full != UNKNOWN_FLAG && version->is_full != state->is_full)
        leave_if(t, "registers[%d] != small(%d)", HOLDS_VALUE, version->is_full);
    for (uint64_t cells = cells_of(t, version) & ~state->small_cells; cells; cells &= cells - 1)
        leave_if(t, "!is_small(%s)", cell_name(t, t->flow->cell_keys[__builtin_ctzll(cells)]).text);
    spill(t, count);
    for (int i = 0; i < count; i++)
        if (!(version->constants >> i & 1))
            say(t, "%c%d = %s;", version->reals >> i & 1 ? 'd' : 's', i, NAME(*from_top(state, i)));
    say(t, version->reals ? "goto L%u_%x;" : "goto L%u;", block_of(t, version)->start, version->reals);
}

static void hop(Translator *t, const Block *block) {
    State state = t->state;
    spill(t, 0);
    if (t->flow->regions.items[block->region].entry_count > 1) say(t, "m.entry = %u;", block->entry);
    say(t, "return region%u(sp CELL_ARGUMENTS);", block->region);
    t->state = state;
}

void go_to(Translator *t, uint32_t address) {
    uint32_t block = t->flow->block_at[address];
    const Block *target = &t->flow->blocks.items[block];
    if (t->procedure ? !target->is_chosen : target->region == NONE) {
        leave_at(t, address, "LEFT_AT");
        return;
    }
    if (!t->procedure && target->region != t->region) {
        hop(t, target);
        return;
    }
    unsigned reals = 0;
    for (int i = 0; i < MIN(t->state.count, t->flow->blocks.items[block].reach); i++)
        reals |= (unsigned)(from_top(&t->state, i)->type == IS_REAL) << i;
    size_t known = t->versions.count;
    uint32_t index = find_version(t, block, reals);
    TRAP_UNLESS(!t->out || index < known);
    if (!t->out) {
        widen(t, index);
        return;
    }
    State state = t->state;
    arrive(t, &t->versions.items[index]);
    t->state = state;
}

static void begin_block(Translator *t, const Version *version) {
    int count = carried(t, version);
    t->state = (State){
        .proven = version->depth - count, .is_full = version->is_full, .small_cells = cells_of(t, version)};
    for (int i = count; i-- > 0;) {
        bool is_real = version->reals >> i & 1;
        push(t, version->constants >> i & 1
                    ? constant(version->values[i])
                    : define(t, is_real ? IS_REAL : IS_SMALL, "%c%d", is_real ? 'd' : 's', i));
    }
    checkpoint_at(t, block_of(t, version)->start);
}

static bool translate_instruction(Translator *t, const Instruction *instruction) {
    Opcode opcode = instruction->opcode;
    if (kind_of(opcode) == KIND_STEPPED) {
        leave_at(t, t->address, "LEFT_TO_STEP");
        return false;
    }
    switch (opcode_info[opcode].class) {
    case CLASS_STACK: return translate_stack(t, instruction);
    case CLASS_PURE: return translate_arithmetic(t, instruction);
    case CLASS_SERVICE:
    case CLASS_FLOAT: return translate_service(t, instruction);
    default:
        return kind_of(opcode) == KIND_CELL || kind_of(opcode) == KIND_BOX_CELL
                   ? translate_cell(t, instruction)
                   : translate_control(t, instruction);
    }
}

/* No instruction adds more than MOST_MOVED and a few. Returns false if a function has no room. */
static bool make_room(Translator *t) {
    if (t->state.count + MOST_MOVED + 2 < MOST_HELD) return true;
    if (t->procedure) {
        leave_at(t, t->address, "LEFT_TO_STEP");
        return false;
    }
    spill(t, MOST_CARRIED);
    checkpoint_at(t, t->address);
    return true;
}

static void translate_block(Translator *t, Version version) {
    const Block *block = block_of(t, &version);
    t->is_placed = true;
    open_brace(t, version.reals ? "L%u_%x:" : "L%u:", block->start, version.reals);
    begin_block(t, &version);
    bool goes_on = true;
    for (t->address = block->start; goes_on && t->address < block->end; t->address++) {
        const Instruction *instruction = &t->flow->module->code.items[t->address];
        /* What a branch tests may stand for a difference, so nothing may leave from just before one. */
        if (!has_label(instruction->opcode)) {
            if (t->address - t->checkpoint.address > CHECKPOINT_EVERY) checkpoint_at(t, t->address);
            if (!(goes_on = make_room(t))) break;
        }
        t->is_placed = false;
        goes_on = translate_instruction(t, instruction);
    }
    t->is_placed = true;
    if (goes_on) go_to(t, block->end);
    if (t->out) {
        buffer_append(t->out, buffer_slice(&t->exits));
        t->unit->is_written[version.block] = true;
        t->unit->weight += block->weight;
    }
    t->exits.count = 0;
    close_brace(t);
}

void settle(Translator *t) {
    for (size_t next = 0; next < t->queue.count; next++) {
        Version *version = &t->versions.items[t->queue.items[next]];
        version->is_queued = false;
        translate_block(t, *version);
    }
    t->queue.count = 0;
}

void declare_carriers(Translator *t) {
    if (t->flow->flat_cells) say(t, "Value *const heap = m.heap;");
    int count = 0;
    VECTOR_EACH(version, t->versions) count = MAX(count, carried(t, version));
    for (int i = 0; i < count; i++)
        say(t, t->flow->has_reals ? "Value s%d = 0; double d%d = 0;" : "Value s%d = 0;", i, i);
}

static int by_block(const void *a, const void *b) {
    const Version *x = a, *y = b;
    return x->block != y->block ? (x->block < y->block ? -1 : 1) : x->reals < y->reals ? -1 : 1;
}

void write_blocks(Translator *t) {
    Version *sorted = memory_allocate(t->versions.count, sizeof *sorted);
    for (size_t i = 0; i < t->versions.count; i++) sorted[i] = t->versions.items[i];
    qsort(sorted, t->versions.count, sizeof *sorted, by_block);
    for (size_t i = 0; i < t->versions.count; i++) translate_block(t, sorted[i]);
    memory_free(sorted);
    buffer_printf(t->out, "}\n\n");
    VECTOR_EACH(version, t->versions) t->unit->first_versions[version->block] = NONE;
    VECTOR_FREE(t->versions);
    VECTOR_FREE(t->queue);
    VECTOR_FREE(t->exits);
}
