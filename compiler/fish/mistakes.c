/* Slips that would otherwise show only when the program runs, or never. */
#include "common/codebox/commands.h"
#include "compiler/fish/fish.h"

/* A string with no second quote wraps round and ends at its first, and then its text runs. */
static void check_quotes(Source *source, const Module *module, Position invalid) {
    bool is_quoted = false;
    VECTOR_EACH(instruction, module->code)
        is_quoted |= instruction->opcode == OP_PUSH &&
                     same_position(module->positions.items[instruction - module->code.items], invalid);
    const Row *row = codebox_row(module->box, small(invalid.line - module->box->first_line));
    uint32_t open = NONE;
    for (uint32_t x = 0; is_quoted && x < row->source_length; x++) {
        if (open != NONE ? row->cells[x] == row->cells[open]
                         : row->cells[x] == small('"') || row->cells[x] == small('\''))
            open = open == NONE ? x : NONE;
    }
    if (open != NONE)
        source_warning(
            source, (Position){invalid.line, open + 1},
            "this string has no closing %c, so it goes round the row, and then its text runs as code",
            (char)small_integer(row->cells[open]));
}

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
    Position position = module->positions.items[invalid - module->code.items];
    check_quotes(source, module, position);
    source_foresee(source, position, "%.*s", SLICE_ARGUMENTS(module_text(module, invalid->text)));
}

static void check_tabs(Source *source) {
    for (Slice rest = source_program(source); rest.length; rest = slice_from(rest, 1)) {
        if (*rest.bytes != '\t') continue;
        const char *tab = rest.bytes;
        while (rest.length > 1 && is_among(*rest.bytes, "\t ")) rest = slice_from(rest, 1);
        if (!is_among(*rest.bytes, "><^v/\\|_#;")) continue;
        source_warning(
            source, source_position(source, tab),
            "a tab is one cell, however wide it looks, so the '%c' is not where it seems; use spaces",
            *rest.bytes);
        return;
    }
}

void fish_check(Source *source, const Module *module) {
    check_invalid_commands(source, module);
    check_tabs(source);
}
