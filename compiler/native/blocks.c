#include "common/codebox/lower.h"
#include "compiler/native/flow.h"

enum {
    LONGEST_BLOCK = 200, /* Straight code is cut, so that regions can be filled evenly. */
    DEEP = 1000,         /* Any count above this is as good as another. */
};

/* After these, the value on top may be an integer or a double. */
static bool forks(const Flow *flow, const Instruction *instruction) {
    return instruction->opcode == OP_DIVIDE ||
           (flow->has_reals && instruction->opcode == OP_GET && instruction->a == HELD_VALUE);
}

static bool *find_starts(Flow *flow) {
    const Module *module = flow->module;
    bool *starts = module_find_targets(module);
    starts[0] = true;
    VECTOR_EACH(instruction, module->code) flow->has_reals |= instruction->opcode == OP_DIVIDE;
    for (uint32_t at = 0, length = 0; at < module_size(module); at++) {
        const Instruction *instruction = &module->code.items[at];
        length = starts[at] ? 1 : length + 1;
        /* Best after an instruction that leaves nothing, which is likely to end a statement. */
        bool ends_statement =
            opcode_info[instruction->opcode].needs && !opcode_info[instruction->opcode].leaves;
        bool is_long =
            length >= (ends_statement ? LONGEST_BLOCK / 2 : LONGEST_BLOCK) && instruction->opcode != OP_PUSH;
        starts[at + 1] |= is_long || has_label(instruction->opcode) ||
                          opcode_info[instruction->opcode].class == CLASS_FINAL || forks(flow, instruction);
    }
    return starts;
}

static void measure_instruction(Block *block, const Instruction *instruction) {
    const OpcodeInfo *info = &opcode_info[instruction->opcode];
    int count = (int)MIN(instruction->count, DEEP), needs = info->needs, effect = info->leaves - info->needs;
    bool is_opaque = info->kind == KIND_BOTTOM || info->kind == KIND_STEPPED;
    switch (instruction->opcode) {
    case OP_COPY: needs = count + 1; break;
    case OP_NEED: needs = count; break;
    case OP_PAD: needs = count, effect = 0; break;
    case OP_DISCARD: needs = count, effect = -count, is_opaque = count > MOST_MOVED; break;
    case OP_SLIDE: needs = count + 1, effect = -count, is_opaque = count > MOST_MOVED; break;
    case OP_REPLICATE: effect = count - 1, is_opaque = count > MOST_MOVED; break;
    case OP_PICK:
    case OP_PLACE: needs = count + 1, is_opaque = count > MOST_MOVED; break;
    default: break;
    }
    Opcode opcode = instruction->opcode;
    block->is_opaque |= is_opaque;
    block->needs_machine |=
        is_opaque || uses_codebox(opcode) || opcode == OP_DEPTH || info->kind == KIND_RATIO;
    if (block->is_opaque) return;
    block->need = MAX(block->need, needs - block->effect);
    block->effect += effect;
}

static void add_edge(Flow *flow, Block *block, uint32_t address) {
    if (address == NONE) return;
    VECTOR_PUSH(flow->edges, flow->block_at[address]);
    block->edge_count++;
}

/* Each computed jump may go to each landing in its direction. Where those are many, only the first such jump
 * has their edges, and the others have one to it. */
static void add_landing_edges(Flow *flow, Block *block, uint32_t first_jumps[]) {
    const Site *sites = flow->module->box->sites.items;
    uint8_t direction = sites[last_of(flow, block)->a].direction;
    block->jumps_by_table = first_jumps[direction] != NONE;
    if (block->jumps_by_table) {
        add_edge(flow, block, first_jumps[direction]);
        return;
    }
    VECTOR_EACH(site, flow->survey.landings) {
        if (sites[*site].direction == direction)
            add_edge(flow, block, flow->paths.by_site.items[*site].entry);
    }
    block->jumps_by_table = block->edge_count > MOST_CASES;
    if (block->jumps_by_table) first_jumps[direction] = block->start;
}

static void add_edges(Flow *flow, Block *block, uint32_t first_jumps[]) {
    const Instruction *last = last_of(flow, block);
    block->first_edge = (uint32_t)flow->edges.count;
    if (has_label(last->opcode)) add_edge(flow, block, last->a);
    if (opcode_info[last->opcode].class != CLASS_FINAL) add_edge(flow, block, block->end);
    for (uint32_t i = 1; last->opcode == OP_JUMP_TABLE && i <= last->a; i++) add_edge(flow, block, last[i].a);
    block->jumps_by_table = block->edge_count > MOST_CASES;
    if (last->opcode == OP_BOX_CONTINUE) add_edge(flow, block, flow->paths.by_site.items[last->a].entry);
    if (last->opcode == OP_BOX_JUMP && block->start >= flow->paths.file_code)
        add_landing_edges(flow, block, first_jumps);
}

void flow_find_blocks(Flow *flow) {
    const Module *module = flow->module;
    bool *starts = find_starts(flow);
    flow->block_at = memory_allocate(module_size(module), sizeof *flow->block_at);
    for (uint32_t at = 0; at < module_size(module); at++) {
        if (starts[at])
            VECTOR_PUSH(flow->blocks,
                        (Block){at, .loop = NONE, .procedure = NONE, .region = NONE, .next_in_region = NONE});
        flow->block_at[at] = (uint32_t)flow->blocks.count - 1;
        VECTOR_LAST(flow->blocks).end = at + 1;
        measure_instruction(&VECTOR_LAST(flow->blocks), &module->code.items[at]);
    }
    memory_free(starts);
    uint32_t first_jumps[] = {NONE, NONE, NONE, NONE};
    VECTOR_RESERVE(flow->edges, 1); /* EACH_EDGE adds to the pointer, which C forbids of NULL. */
    VECTOR_EACH(block, flow->blocks) {
        add_edges(flow, block, first_jumps);
        if (last_of(flow, block)->opcode != OP_CALL) continue;
        uint32_t target = flow->block_at[last_of(flow, block)->a];
        if (flow->blocks.items[target].procedure == NONE) {
            flow->blocks.items[target].procedure = (uint32_t)flow->procedures.count;
            VECTOR_PUSH(flow->procedures, (Procedure){.block = target});
        }
        callee_of(flow, block)->callers++;
    }
}
