/* Slips that would otherwise show only when the program runs, or never. */
#include <stdlib.h>

#include "common/bytecode/scan.h"
#include "common/codebox/commands.h"
#include "compiler/fish/fish.h"

/* A cell behind a `?` may never run, and `p` may mend it first. So the warning is for a program that cannot
 * halt or write, and that either has no branch or has a `;` that it was meant to reach. */
static void check_invalid_commands(Source *source, const Module *module) {
    const Instruction *invalid = NULL;
    bool branches = false;
    VECTOR_EACH(instruction, module->code) {
        Opcode opcode = instruction->opcode;
        if (opcode == OP_HALT || opcode_info[opcode].operands[0] == OPERAND_SITE) return;
        branches |= opcode == OP_JUMP_IF_ZERO || opcode == OP_RANDOM;
        if (!invalid && opcode == OP_FAIL &&
            slice_starts_with(module_text(module, instruction->text), INVALID_COMMAND))
            invalid = instruction;
    }
    if (!invalid || (branches && !slice_contains(source_program(source), slice_of(";")))) return;
    source_foresee(source, module->positions.items[invalid - module->code.items], "%.*s",
                   SLICE_ARGUMENTS(module_text(module, invalid->text)));
}

/* The key is a span of one cell. */
static int by_lane_and_place(const void *key, const void *element) {
    const Span *cell = key, *span = element;
    if (cell->lane.axis != span->lane.axis) return (int)cell->lane.axis - (int)span->lane.axis;
    int order = number_compare(cell->lane.line, span->lane.line);
    return order ? order : span_covers(span, cell->from) ? 0 : number_compare(cell->from, span->from);
}

static bool is_crossed(const Codebox *box, Axis axis, int64_t x, int64_t y) {
    Span cell = {{axis, small(axis == HORIZONTAL ? y : x)}, .from = small(axis == HORIZONTAL ? x : y)};
    return bsearch(&cell, box->footprint.items, box->footprint.count, sizeof cell, by_lane_and_place);
}

/* Looks for a turn that the pointer never meets, but would if it stood where an editor draws it. */
static bool check_tabs_in_row(Source *source, const Codebox *box, int64_t y, int64_t tab_width) {
    const Row *row = codebox_row(box, small(y));
    for (int64_t x = 0, drawn = 0, tab = 0; x < row->source_length; x++) {
        int64_t cell = small_integer(row->cells[x]);
        if (drawn != x && cell < 0x80 && is_among((char)cell, "><^v/\\|_#;") &&
            (row->cells[x - 1] == small('\t') || row->cells[x - 1] == small(' ')) &&
            is_crossed(box, VERTICAL, drawn, y) && !is_crossed(box, VERTICAL, x, y) &&
            !is_crossed(box, HORIZONTAL, x, y)) {
            source_warning(
                source, (Position){(uint32_t)y + box->first_line, (uint32_t)tab + 1},
                "a tab is one cell, however wide it looks, so the '%c' is in column %lld and the pointer, "
                "in column %lld, misses it; use spaces",
                (char)cell, (long long)x + 1, (long long)drawn + 1);
            return true;
        }
        if (cell == '\t') tab = x;
        drawn += cell == '\t' ? tab_width - drawn % tab_width : 1;
    }
    return false;
}

void fish_check(Source *source, const Module *module) {
    const Codebox *box = module->box;
    check_invalid_commands(source, module);
    if (!box->footprint.count || !slice_contains(source_program(source), slice_of("\t"))) return;
    for (int64_t y = 0; y < small_integer(box->height); y++)
        if (!check_tabs_in_row(source, box, y, 4) && !check_tabs_in_row(source, box, y, 8))
            check_tabs_in_row(source, box, y, 2);
}
