#include "compiler/native/native.h"

#include "compiler/native/translator.h"

static const Cuts usual_cuts = {
    /* A larger region has fewer hops, but a C compiler's time grows faster than a function's size. */
    .loop = 4000,
    .tree = 1000,
    /* A second or two of the C compiler. Smaller parts spread better over processors, and inline less. */
    .part = 20000,
};

static const Cuts fine_cuts = {.loop = 100, .tree = 40, .part = 1600};

static void analyse(Flow *flow) {
    module_append(flow->module, (Instruction){.opcode = OP_HALT}, (Position){0});
    if (flow->module->box) {
        paths_open(&flow->paths, flow->module, false);
        flow->survey = survey_codebox(&flow->paths);
    }
    if (flow->survey.start == NONE) return;
    flow_find_blocks(flow);
    flow_find_loops(flow);
    flow_find_functions(flow);
    flow_find_bounds(flow);
    flow_choose(flow);
    flow_cut_regions(flow);
    flow_plan(flow);
}

typedef struct {
    Buffer everywhere, text;
    VECTOR(size_t) starts; /* Of each but the first, in the text. */
    size_t weight_before;
} Parts;

/* Starts another part, if the present one is full. */
static Buffer *present_part(Parts *parts, const Unit *unit) {
    if (unit->weight - parts->weight_before >= unit->flow.cuts.part) {
        buffer_printf(&parts->text, "#endif\n");
        VECTOR_PUSH(parts->starts, parts->text.count);
        buffer_printf(&parts->text, "#if HAS_PART(%zu)\n", parts->starts.count);
        parts->weight_before = unit->weight;
    }
    return &parts->text;
}

/* Writes the functions that are wanted from the one with this index on, and returns the next index. */
static size_t write_functions(Unit *unit, Parts *parts, size_t index) {
    for (const Flow *flow = &unit->flow; index < unit->wanted_functions.count; index++) {
        const Procedure *procedure = &flow->procedures.items[unit->wanted_functions.items[index]];
        write_function(unit, procedure,
                       is_inlined(flow, procedure) ? &parts->everywhere : present_part(parts, unit));
    }
    return index;
}

/* A function follows the first region that needs it, and so is often in the same part. Last come those that
 * only the VM calls. */
static void write_code(Unit *unit, Parts *parts) {
    const Flow *flow = &unit->flow;
    size_t written = 0;
    for (uint32_t region = 0; region < flow->regions.count; region++) {
        write_region(unit, region, present_part(parts, unit));
        written = write_functions(unit, parts, written);
    }
    VECTOR_EACH(procedure, flow->procedures) {
        if (!is_by_stack(procedure) && flow->blocks.items[procedure->block].is_chosen)
            want_function(unit, procedure);
    }
    write_functions(unit, parts, written);
}

static void append_declarations(Buffer *out, const Unit *unit) {
    const Flow *flow = &unit->flow;
    buffer_printf(out, "\n/* --- The program --- */\n\nVARIABLE double floats[%zu];\n",
                  module_count_registers(flow->module, OPERAND_FLOAT_REGISTER));
    buffer_printf(out,
                  "VARIABLE Value *slots[%zu];\nVARIABLE Register results[%d]; /* Of a procedure, but for "
                  "the first. */\n\n",
                  unit->slots.count + 1, MOST_IN_FRAME);
    for (uint32_t region = 0; region < flow->regions.count; region++)
        buffer_printf(out, "SHARED Region region%u;\n", region);
    VECTOR_EACH(index, unit->wanted_functions) {
        append_signature(out, flow, &flow->procedures.items[*index]);
        buffer_printf(out, ";\n");
    }
    VECTOR_PUSH(*out, '\n');
}

static void append_head(Buffer *out, const Unit *unit, size_t parts) {
    buffer_printf(out, "/* Made by esoc " RELEASE
                       ". The program comes after the definitions that it is written in. Build it with\n"
                       " *\n *     cc -O2 -fno-tree-vectorize FILE.c $(pkg-config --cflags --libs esovm)\n");
    if (parts > 1)
        buffer_printf(out,
                      " *\n * To use several processors, compile it with each of -DPART=0 to -DPART=%zu, and "
                      "link the results.\n",
                      parts - 1);
    buffer_printf(out, " */\n#define REGISTER_COUNT %zu\n",
                  module_count_registers(unit->flow.module, OPERAND_REGISTER));
    append_pinned_cells(out, &unit->flow);
    for (const char *const *line = native_prelude; *line; line++) buffer_printf(out, "%s\n", *line);
    append_declarations(out, unit);
}

NativeSource native_write_c(Module *module, Slice bytecode, bool cuts_finely) {
    Unit *unit = memory_allocate(1, sizeof *unit);
    Flow *flow = &unit->flow;
    flow->module = module;
    flow->cuts = cuts_finely ? fine_cuts : usual_cuts;
    analyse(flow);
    unit->is_wanted = memory_allocate(flow->procedures.count, sizeof(bool));
    unit->is_written = memory_allocate(flow->blocks.count, sizeof(bool));
    unit->first_versions = memory_allocate(flow->blocks.count, sizeof(uint32_t));
    for (size_t i = 0; i < flow->blocks.count; i++) unit->first_versions[i] = NONE;
    Parts parts = {0};
    write_code(unit, &parts);

    NativeSource source = {.is_partly_left = flow->is_partly_left || flow->survey.start == NONE};
    Buffer *out = &source.text;
    append_head(out, unit, parts.starts.count + 1);
    buffer_append(out, buffer_slice(&parts.everywhere));
    VECTOR_PUSH(source.starts, out->count);
    buffer_printf(out, "#if HAS_PART(0)\n");
    append_main(out, unit, bytecode);
    VECTOR_EACH(start, parts.starts) VECTOR_PUSH(source.starts, out->count + *start);
    buffer_append(out, buffer_slice(&parts.text));
    buffer_printf(out, "#endif\n");
    VECTOR_PUSH(source.starts, out->count);
    return source;
}
