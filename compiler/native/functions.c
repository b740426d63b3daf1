/* The C function of a region or a procedure: its ways in, and then its blocks. */
#include "compiler/native/translator.h"

static const State in_memory = {.is_full = UNKNOWN_FLAG};

/* Tries the block's versions in turn, those with the fewest doubles first. */
static void write_entry(Translator *t, uint32_t block) {
    const Unit *unit = t->unit;
    uint32_t address = t->flow->blocks.items[block].start;
    for (int reals = 0; reals <= MOST_CARRIED; reals++) {
        for (uint32_t index = unit->first_versions[block]; index != NONE;
             index = t->versions.items[index].next) {
            if (__builtin_popcount(t->versions.items[index].reals) != reals) continue;
            t->state = in_memory;
            checkpoint_at(t, address);
            t->checkpoint.is_written = true;
            arrive(t, &t->versions.items[index]);
            say(t, "exit%u:;", t->checkpoint.label);
        }
    }
    say(t, "return leave(sp, %u, LEFT_TO_STEP);", address);
}

#define EACH_BLOCK(block, flow, region)                                                                  \
    for (const Block *(block) = block_or_null(flow, (flow)->regions.items[region].first_block); (block); \
         (block) = block_or_null(flow, (block)->next_in_region))

static const Block *block_or_null(const Flow *flow, uint32_t index) {
    return index == NONE ? NULL : &flow->blocks.items[index];
}

static void settle_region(Translator *t) {
    const Flow *flow = t->flow;
    EACH_BLOCK(block, flow, t->region) {
        if (is_by_stack(callee_of(flow, block)) && block[1].region == t->region && block->repeats)
            VECTOR_PUSH(t->return_sites, block->end);
    }
    EACH_BLOCK(block, flow, t->region) {
        bool has_version = t->unit->first_versions[block - flow->blocks.items] != NONE;
        if (!block->entry || (has_version && !block->is_entered_in_memory)) continue;
        t->state = in_memory;
        if (flow->module->box && block->start == flow->survey.start) t->state.is_full = 0;
        go_to(t, block->start);
        settle(t);
    }
}

void write_region(Unit *unit, uint32_t region, Buffer *out) {
    const Flow *flow = &unit->flow;
    Translator translator = {unit, flow, .region = region, .indent = 1}, *t = &translator;
    settle_region(t);
    t->out = out;
    t->is_placed = true;
    bool has_switch = flow->regions.items[region].entry_count != 1;
    uint32_t only_entry = 0;
    EACH_BLOCK(block, flow, region) only_entry |= block->entry;
    buffer_printf(out, "SHARED __attribute__((hot)) uint64_t region%u(Value *sp CELL_PARAMETERS) {\n",
                  region);
    say(t, has_switch ? "uint32_t address = 0, entry = m.entry;" : "uint32_t address = 0, entry = %u;",
        only_entry);
    declare_carriers(t);
    say(t, "if (STACK_HAS_GROWN) return leave(sp, entry, LEFT_FOR_ENTRY);");
    if (has_switch) open_brace(t, "enter: switch (entry)");
    EACH_BLOCK(block, flow, region) {
        if (!block->entry) continue;
        open_brace(t, has_switch ? "case %u:" : "/* Entry %u. */", block->entry);
        write_entry(t, (uint32_t)(block - flow->blocks.items));
        close_brace(t);
    }
    if (has_switch) {
        say(t, t->return_sites.count > FEW_RETURN_SITES ? "default: return hop_to(address);"
                                                        : "default: __builtin_unreachable();");
        close_brace(t);
    }
    write_blocks(t);
    VECTOR_FREE(t->return_sites);
}

void append_signature(Buffer *out, const Flow *flow, const Procedure *procedure) {
    buffer_printf(out, "%s Value procedure%u(%s", is_inlined(flow, procedure) ? "static inline" : "SHARED",
                  flow->blocks.items[procedure->block].start,
                  procedure->may_recurse ? "int room"
                  : procedure->arguments ? ""
                                         : "void");
    for (int i = 1; i <= procedure->arguments; i++)
        buffer_printf(out, "%sValue v%d", i > 1 || procedure->may_recurse ? ", " : "", i);
    VECTOR_PUSH(*out, ')');
}

void write_function(Unit *unit, const Procedure *procedure, Buffer *out) {
    Translator translator = {unit, &unit->flow, procedure, .indent = 1}, *t = &translator;
    uint32_t start = unit->flow.blocks.items[procedure->block].start;
    State state = in_memory;
    for (int i = 1; i <= procedure->arguments; i++)
        state.values[state.count++] = within((Operand){IS_SMALL, .variable = (uint32_t)i}, ANY_INTERVAL);
    t->state = state;
    go_to(t, start);
    settle(t);

    t->out = out;
    t->is_placed = true;
    t->state = state;
    t->variables = MOST_IN_FRAME;
    append_signature(out, t->flow, procedure);
    buffer_printf(out, " {\n");
    declare_carriers(t);
    checkpoint_at(t, start);
    if (procedure->may_recurse) leave_if(t, "room <= 0");
    go_to(t, start);
    buffer_append(out, buffer_slice(&t->exits));
    t->exits.count = 0;
    write_blocks(t);
}
