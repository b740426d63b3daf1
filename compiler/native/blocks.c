#include "common/codebox/lower.h"
#include "compiler/native/flow.h"

enum { LONGEST_BLOCK = 200, MOST_LANDING_EDGES = 4000, DEEP = 1000 };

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
        bool is_long = length >= LONGEST_BLOCK && instruction->opcode != OP_PUSH;
        starts[at + 1] |= is_long || has_label(instruction->opcode) ||
                          opcode_info[instruction->opcode].class == CLASS_FINAL || forks(flow, instruction);
    }
    return starts;
}

static void measure_instruction(Block *block, const Instruction *instruction) {
    const OpcodeInfo *info = &opcode_info[instruction->opcode];
    int count = (int)MIN(instruction->count, DEEP), needs = info->needs, effect = info->leaves - info->needs;
    bool is_opaque = false;
    switch (instruction->opcode) {
    case OP_COPY: needs = count + 1; break;
    case OP_NEED: needs = count; break;
    case OP_PAD: needs = count, effect = 0; break;
    case OP_DISCARD: needs = count, effect = -count, is_opaque = count > MOST_MOVED; break;
    case OP_SLIDE: needs = count + 1, effect = -count, is_opaque = count > MOST_MOVED; break;
    case OP_REPLICATE: effect = count - 1, is_opaque = count > MOST_MOVED; break;
    case OP_PICK:
    case OP_PLACE: needs = count + 1, is_opaque = count > MOST_MOVED; break;
    case OP_PICK_BOTTOM ... OP_REVERSE:
    case OP_OPEN_STACK:
    case OP_CLOSE_STACK: is_opaque = true; break;
    default: break;
    }
    Opcode opcode = instruction->opcode;
    block->is_opaque |= is_opaque;
    block->needs_machine |= is_opaque || uses_codebox(opcode) || opcode == OP_DEPTH || opcode == OP_DIVIDE ||
                            opcode == OP_DIVIDE_EXACT;
    if (block->is_opaque) return;
    block->need = MAX(block->need, needs - block->effect);
    block->effect += effect;
}

static void add_edge(Flow *flow, Block *block, uint32_t address) {
    if (address == NONE) return;
    VECTOR_PUSH(flow->edges, flow->block_at[address]);
    block->edge_count++;
}

static void add_edges(Flow *flow, Block *block, size_t *landing_edges) {
    const Instruction *last = last_of(flow, block);
    const Codebox *box = flow->module->box;
    block->first_edge = (uint32_t)flow->edges.count;
    if (has_label(last->opcode)) add_edge(flow, block, last->a);
    if (opcode_info[last->opcode].class != CLASS_FINAL) add_edge(flow, block, block->end);
    for (uint32_t i = 1; last->opcode == OP_JUMP_TABLE && i <= last->a; i++) add_edge(flow, block, last[i].a);
    if (last->opcode == OP_BOX_CONTINUE) add_edge(flow, block, flow->paths.by_site.items[last->a].entry);
    if (last->opcode != OP_BOX_JUMP || block->start < flow->paths.file_code ||
        *landing_edges > MOST_LANDING_EDGES)
        return;
    VECTOR_EACH(site, flow->survey.landings) {
        if (box->sites.items[*site].direction == box->sites.items[last->a].direction)
            add_edge(flow, block, flow->paths.by_site.items[*site].entry);
    }
    *landing_edges += block->edge_count;
}

void flow_find_blocks(Flow *flow) {
    const Module *module = flow->module;
    bool *starts = find_starts(flow);
    flow->block_at = memory_allocate(module_size(module), sizeof *flow->block_at);
    for (uint32_t at = 0; at < module_size(module); at++) {
        if (starts[at])
            VECTOR_PUSH(flow->blocks, (Block){at, .loop = NONE, .procedure = NONE, .region = NONE});
        flow->block_at[at] = (uint32_t)flow->blocks.count - 1;
        VECTOR_LAST(flow->blocks).end = at + 1;
        measure_instruction(&VECTOR_LAST(flow->blocks), &module->code.items[at]);
    }
    memory_free(starts);
    size_t landing_edges = 0;
    VECTOR_EACH(block, flow->blocks) {
        add_edges(flow, block, &landing_edges);
        if (last_of(flow, block)->opcode != OP_CALL) continue;
        uint32_t target = flow->block_at[last_of(flow, block)->a];
        if (flow->blocks.items[target].procedure != NONE) continue;
        flow->blocks.items[target].procedure = (uint32_t)flow->procedures.count;
        VECTOR_PUSH(flow->procedures, (Procedure){.block = target});
    }
}
