#include "vm/inspect/break_command.h"

#include <stdlib.h>

#include "common/base/visible.h"
#include "vm/breakpoints.h"

/* Reads LINE, LINE:COLUMN, or a cell as X,Y. */
static bool parse_position(const Machine *vm, const char *text, Position *position) {
    char *end;
    if (!is_digit(*text)) return false;
    unsigned long first = strtoul(text, &end, 10), second = 0;
    char separator = *end;
    if (separator && is_digit(end[1])) second = strtoul(end + 1, &end, 10);
    if (*end || first >= UINT32_MAX || second >= UINT32_MAX) return false;
    bool cell = vm->box && (separator == ',' || separator == ' ');
    *position = cell ? (Position){(uint32_t)second + vm->box->first_line, (uint32_t)first + 1}
                     : (Position){(uint32_t)first, (uint32_t)second};
    return position->line && (cell || !separator || separator == ':');
}

/* The same after FILE:, which may be an included one. */
static bool parse_position_in_file(const Machine *vm, Slice text, Position *position) {
    const Notes *notes = &vm->module->notes;
    size_t colon = slice_find(text, ':');
    if (colon == text.length || !parse_position(vm, text.bytes + colon + 1, position)) return false;
    Slice file = slice_range(text, 0, colon);
    VECTOR_EACH(note, notes->lists[NOTE_FILE]) {
        if (!slices_equal(note_text(notes, note), file)) continue;
        position->line += note->position.line - 1;
        return true;
    }
    return slices_equal(file, buffer_slice(&vm->module->file_name));
}

/* Code is laid out in the order of the source, but within a statement of Wordy the arguments come first. */
static Position first_code_from(const Machine *vm, Position start) {
    for (uint32_t pc = 0; pc < module_size(vm->module); pc++)
        if (!comes_before(machine_position(vm, pc), start)) return machine_position(vm, pc);
    return start;
}

static bool find_label(const Machine *vm, Slice name, Position *position) {
    const Notes *notes = &vm->module->notes;
    if (slice_starts_with(name, "label ") || slice_starts_with(name, "flag "))
        name = slice_trim(slice_from(name, slice_find(name, ' ')));
    VECTOR_EACH(note, notes->lists[NOTE_LABEL]) {
        Slice label = note_text(notes, note);
        if (!slices_equal(label, name) &&
            !(slice_starts_with(label, "$") && slices_equal(slice_from(label, 1), name)))
            continue;
        *position = first_code_from(vm, note->position);
        return true;
    }
    return false;
}

static bool parse_place(const Machine *vm, const char *text, Position *position) {
    return parse_position(vm, text, position) || find_label(vm, slice_of(text), position) ||
           parse_position_in_file(vm, slice_of(text), position);
}

static bool matches(Position breakpoint, Position position) {
    return breakpoint.line == position.line && (!breakpoint.column || breakpoint.column == position.column);
}

void break_add(Places *places, const Machine *vm, const char *place, Buffer *out) {
    Position position = {0};
    if (*place && !parse_place(vm, place, &position)) {
        buffer_printf(out, "break takes LINE, LINE:COLUMN, a label that exists, or for ><> a cell as X,Y\n");
        return;
    }
    Position asked = position;
    position = breakpoints_resolve(vm, asked);
    if (is_digit(*place) && !same_position(position, asked) && position.line)
        buffer_printf(out, "no instruction starts there, so it goes to the next\n");
    if (*place && !position.line) {
        buffer_printf(out, "no instruction starts there, or after it\n");
        return;
    }
    if (*place) VECTOR_PUSH(*places, position);
    if (!places->count) buffer_printf(out, "no breakpoints\n");
    Document document = module_document(vm->module);
    VECTOR_EACH(breakpoint, *places) {
        Whereabouts origin = document_origin(&document, *breakpoint);
        buffer_printf(out, breakpoint->column ? "breakpoint at line %u, column %u" : "breakpoint at line %u",
                      origin.position.line, breakpoint->column);
        if (origin.is_included) buffer_printf(out, " of ");
        if (origin.is_included) visible_append(out, origin.file);
        VECTOR_PUSH(*out, '\n');
    }
}

void break_delete(Places *places, const Machine *vm, const char *place, Buffer *out) {
    Position position = {0};
    bool one = parse_place(vm, place, &position);
    position = breakpoints_resolve(vm, position);
    size_t kept = 0;
    VECTOR_EACH(breakpoint, *places) {
        if (*place && !(one && matches(position, *breakpoint))) places->items[kept++] = *breakpoint;
    }
    buffer_printf(out, "deleted %zu, kept %zu\n", places->count - kept, kept);
    places->count = kept;
}
