/* The end of a program's C: the tables of its NativeProgram, its bytecode, and main. Each table ends in a row
 * that is not counted, since C has no empty array. */
#include <inttypes.h>

#include "compiler/native/translator.h"

enum { LINE_WIDTH = 100 };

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

static void append_covered(Buffer *out, const Unit *unit) {
    const Block *blocks = unit->flow.blocks.items;
    bool *covered = memory_allocate(unit->flow.blocks.count + 1, sizeof *covered);
    for (size_t i = 0; i < unit->flow.blocks.count; i++)
        covered[i] = unit->is_written[i] && blocks[i].repeats;
    buffer_printf(out, "static const uint32_t covered[] = {\n");
    for (size_t i = 0; i < unit->flow.blocks.count; i++) {
        if (covered[i] && (!i || !covered[i - 1])) buffer_printf(out, "    %u,", blocks[i].start);
        if (covered[i] && !covered[i + 1]) buffer_printf(out, " %u,\n", blocks[i].end);
    }
    buffer_printf(out, "    0, 0,\n};\n\n");
    memory_free(covered);
}

static size_t append_entries(Buffer *out, const Flow *flow) {
    buffer_printf(out, "static const NativeEntry entries[] = {\n");
    VECTOR_EACH(index, flow->entries)
        buffer_printf(out, "    {%u, region%u},\n", flow->blocks.items[*index].start,
                      flow->blocks.items[*index].region);
    buffer_printf(out, "    {0, NULL},\n};\n\n");
    return flow->entries.count;
}

static size_t append_functions(Buffer *out, const Unit *unit) {
    size_t count = 0;
    buffer_printf(out, "static const NativeFunction functions[] = {\n");
    VECTOR_EACH(index, unit->wanted_functions) {
        const Procedure *procedure = &unit->flow.procedures.items[*index];
        const Block *block = &unit->flow.blocks.items[procedure->block];
        if (procedure->may_recurse || !block->is_chosen) continue;
        buffer_printf(out, "    {%u, %d, %d, (void (*)(void))procedure%u},\n", block->start,
                      procedure->arguments, procedure->results, block->start);
        count++;
    }
    buffer_printf(out, "    {0, 0, 0, NULL},\n};\n\n");
    return count;
}

static size_t append_landings(Buffer *out, const Training *training) {
    size_t count = training ? training->landings.count : 0;
    buffer_printf(out, "static const Landing landings[] = {\n");
    for (size_t i = 0; i < count; i++) {
        Landing landing = training->landings.items[i];
        buffer_printf(out, "    {%u, %u, %u},\n", landing.x, landing.y, landing.direction);
    }
    buffer_printf(out, "    {0, 0, 0},\n};\n\n");
    return count;
}

static size_t append_narrow_cells(Buffer *out, const Flow *flow) {
    size_t count = 0;
    buffer_printf(out, "static const uint16_t narrow_cells[] = {\n");
    for (uint32_t cell = 0; cell < CELL_COUNT; cell++) {
        if (flow->is_narrow[cell]) buffer_printf(out, "    %u,\n", cell);
        count += flow->is_narrow[cell];
    }
    buffer_printf(out, "    0,\n};\n\n");
    return count;
}

void append_main(Buffer *out, const Unit *unit, Slice bytecode) {
    append_data(out, bytecode);
    append_covered(out, unit);
    size_t entries = append_entries(out, &unit->flow), functions = append_functions(out, unit),
           landings = append_landings(out, unit->flow.training),
           narrow = append_narrow_cells(out, &unit->flow);
    buffer_printf(
        out,
        "int main(int argc, char **argv) {\n"
        "    static const NativeProgram program = {&m, registers, results, floats, slots, entries, "
        "functions, landings,\n"
        "        narrow_cells, covered, %zu, %zu, %zu, %zu, %zu, 0x%" PRIx64 "};\n"
        "    return esovm_native_main(argc, argv, bytecode, sizeof bytecode - 1, %uU, &program);\n}\n",
        unit->slots.count, entries, functions, landings, narrow, survey_hash(unit->flow.module),
        native_stamp);
}
