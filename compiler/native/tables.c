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

static void append_entries(Buffer *out, const Flow *flow) {
    buffer_printf(out, "static const uint32_t entries[] = {\n");
    VECTOR_EACH(index, flow->entries) buffer_printf(out, "    %u,\n", flow->blocks.items[*index].start);
    buffer_printf(out, "    0,\n};\n\nRegion *const regions[] = {\n    NULL,\n");
    VECTOR_EACH(index, flow->entries)
        buffer_printf(out, "    region%u,\n", flow->blocks.items[*index].region);
    buffer_printf(out, "};\n\n");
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

static void append_interval(Buffer *out, Interval interval) {
    buffer_printf(out, "{(Value)0x%" PRIx64 ", (Value)0x%" PRIx64 "}", (uint64_t)interval.least,
                  (uint64_t)interval.most);
}

static size_t append_variables(Buffer *out, const Flow *flow) {
    size_t count = 0;
    buffer_printf(out, "static const BoundedVariable variables[] = {\n");
    for (uint32_t cell = 0; cell < CELL_COUNT && flow->blocks.count; cell++) {
        if (is_any(flow->variables[cell])) continue;
        buffer_printf(out, "    {%u, ", cell);
        append_interval(out, flow->variables[cell]);
        buffer_printf(out, "},\n");
        count++;
    }
    buffer_printf(out, "    {0, {0, 0}},\n};\n\n");
    return count;
}

void append_main(Buffer *out, const Unit *unit, Slice bytecode) {
    const Flow *flow = &unit->flow;
    append_data(out, bytecode);
    append_covered(out, unit);
    append_entries(out, flow);
    size_t functions = append_functions(out, unit), variables = append_variables(out, flow);
    buffer_printf(out, "static const NativeProgram program = {\n    &m, registers, results, floats, slots, "
                       "run, entries, functions, covered,\n    {");
    append_interval(out, flow->computed);
    buffer_printf(out, ", ");
    append_interval(out, flow->heap);
    buffer_printf(out, ", %" PRIu64 ", variables, %zu},\n    %zu, %zu, %zu, 0x%" PRIx64 "};\n\n",
                  flow->flat_cells, variables, unit->slots.count, flow->entries.count, functions,
                  flow->module->box ? survey_hash(flow->module) : 0);
    buffer_printf(
        out,
        "int main(int argc, char **argv) {\n"
        "    return esovm_native_main(argc, argv, bytecode, sizeof bytecode - 1, %uU, &program);\n}\n",
        native_stamp);
}
