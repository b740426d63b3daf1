#include "compiler/native/native.h"

#include <inttypes.h>

#include "common/bytecode/ebc.h"
#include "common/bytecode/native.h"
#include "compiler/native/translator.h"

/* In instructions. A C compiler takes about a second for each thousand or two. */
enum { MOST_WRITTEN = 24000, LINE_WIDTH = 100 };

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
    flow_plan(flow);
}

/* A region that would pass the budget, with the functions that it calls, is taken back. */
static void write_code(Unit *unit, Buffer *code) {
    VECTOR_EACH(region, unit->flow.region_order) {
        size_t length = code->count, entries = unit->entry_addresses.count,
               functions = unit->wanted_functions.count;
        size_t blocks = unit->written_blocks.count;
        write_region(unit, *region, code);
        for (size_t i = functions; i < unit->wanted_functions.count && unit->size <= MOST_WRITTEN; i++)
            write_function(unit, &unit->flow.procedures.items[unit->wanted_functions.items[i]], code);
        if (unit->size <= MOST_WRITTEN) continue;
        code->count = length;
        unit->written_blocks.count = blocks;
        unit->entry_addresses.count = unit->entry_regions.count = entries;
        unit->wanted_functions.count = functions;
        return;
    }
}

/* In octal, all but letters and digits, so that nothing in it can be taken for C. */
static void append_data(Buffer *out, Slice bytes) {
    buffer_printf(out, "static const char bytecode[] =\n    \"");
    for (size_t i = 0, line = out->count; i < bytes.length; i++) {
        unsigned byte = (unsigned char)bytes.bytes[i];
        if (out->count - line > LINE_WIDTH) {
            buffer_printf(out, "\"\n    \"");
            line = out->count;
        }
        char escape[] = {'\\', (char)('0' + (byte >> 6)), (char)('0' + (byte >> 3 & 7)),
                         (char)('0' + (byte & 7))};
        buffer_append(out, is_letter((int)byte) || is_digit((int)byte) ? slice_range(bytes, i, i + 1)
                                                                       : (Slice){escape, sizeof escape});
    }
    buffer_printf(out, "\";\n\n");
}

static void append_declarations(Buffer *out, const Unit *unit) {
    const Flow *flow = &unit->flow;
    buffer_printf(
        out, "\n/* --- The program --- */\n\nstatic Register registers[%zu];\nstatic double floats[%zu];\n",
        module_count_registers(flow->module, OPERAND_REGISTER),
        module_count_registers(flow->module, OPERAND_FLOAT_REGISTER));
    buffer_printf(out,
                  "static Value *slots[%zu];\nstatic Register results[%d]; /* Of a procedure, but for the "
                  "first. */\n\n",
                  unit->slots.count + 1, MOST_IN_FRAME);
    VECTOR_EACH(index, unit->wanted_functions) {
        append_signature(out, flow, &flow->procedures.items[*index]);
        buffer_printf(out, ";\n");
    }
    if (unit->wanted_functions.count) VECTOR_PUSH(*out, '\n');
}

static void append_covered(Buffer *out, const Unit *unit) {
    const Block *blocks = unit->flow.blocks.items;
    bool *covered = memory_allocate(unit->flow.blocks.count + 1, sizeof *covered);
    VECTOR_EACH(block, unit->written_blocks) covered[*block] = blocks[*block].repeats;
    buffer_printf(out, "static const uint32_t covered[] = {\n");
    for (size_t i = 0; i < unit->flow.blocks.count; i++) {
        if (covered[i] && (!i || !covered[i - 1])) buffer_printf(out, "    %u,", blocks[i].start);
        if (covered[i] && !covered[i + 1]) buffer_printf(out, " %u,\n", blocks[i].end);
    }
    buffer_printf(out, "    0, 0,\n};\n\n");
    memory_free(covered);
}

static void append_main(Buffer *out, const Unit *unit) {
    buffer_printf(out, "static const NativeEntry entries[] = {\n");
    for (size_t i = 0; i < unit->entry_addresses.count; i++)
        buffer_printf(out, "    {%u, region%u},\n", unit->entry_addresses.items[i],
                      unit->entry_regions.items[i]);
    buffer_printf(
        out,
        "    {0, NULL},\n};\n\nint main(int argc, char **argv) {\n"
        "    static const NativeProgram program = {&m, registers, floats, slots, entries, covered, %zu, %zu, "
        "0x%" PRIx64 "};\n"
        "    return esovm_native_main(argc, argv, bytecode, sizeof bytecode - 1, %uU, &program);\n}\n",
        unit->slots.count, unit->entry_addresses.count, survey_hash(unit->flow.module), native_stamp);
}

bool native_write_c(Slice bytecode, Buffer *out, Buffer *problem) {
    Module module = {0};
    if (!ebc_read(bytecode, &module, problem)) return false;
    Unit unit = {.flow.module = &module};
    analyse(&unit.flow);
    unit.is_wanted = memory_allocate(unit.flow.procedures.count, sizeof(bool));
    unit.first_versions = memory_allocate(unit.flow.blocks.count, sizeof(uint32_t));
    for (size_t i = 0; i < unit.flow.blocks.count; i++) unit.first_versions[i] = NONE;
    Buffer code = {0};
    write_code(&unit, &code);

    buffer_printf(out,
                  "/* Made by esoc " RELEASE
                  ". The program comes after the definitions that it is written in. Build it with\n"
                  " *\n *     cc -O2 -fno-tree-vectorize FILE.c $(pkg-config --cflags --libs esovm)\n */\n");
    for (const char *const *line = native_prelude; *line; line++) buffer_printf(out, "%s\n", *line);
    append_declarations(out, &unit);
    buffer_append(out, buffer_slice(&code));
    append_data(out, bytecode);
    append_covered(out, &unit);
    append_main(out, &unit);
    return true;
}
