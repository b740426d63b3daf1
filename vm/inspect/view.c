#include "vm/inspect/view.h"

#include "common/codebox/lower.h"
#include "common/command/report.h"
#include "common/command/terminal.h"
#include "common/numbers/numeral.h"
#include "vm/inspect/target.h"

enum { MOST_LINES = 200, GUTTER = 8, LINES_FOR_THE_REST = 10 };

void view_values(Buffer *out, const Value *values, size_t count, size_t most) {
    VECTOR_PUSH(*out, '[');
    size_t first = count - MIN(count, most);
    if (first) buffer_printf(out, "(%zu more) ", first);
    for (size_t i = first; i < count; i++) {
        (most == SIZE_MAX ? numeral_append : numeral_append_abridged)(out, values[i]);
        if (i + 1 < count) VECTOR_PUSH(*out, ' ');
    }
    VECTOR_PUSH(*out, ']');
}

static void view_stack(Buffer *out, const Machine *vm, const Value *base, const Value *top,
                       const Value *registers, size_t most) {
    buffer_printf(out, "stack: ");
    view_values(out, base, (size_t)(top - base), most);
    if (vm->box && registers[HOLDS_VALUE]) {
        buffer_printf(out, "  register: ");
        numeral_append_abridged(out, registers[HELD_VALUE]);
    }
    VECTOR_EACH(name, vm->module->names) {
        if (name->kind != NAMED_FLAG || name->index >= vm->register_count) continue;
        buffer_printf(out, "  ");
        visible_append(out, module_text(vm->module, name->name));
        buffer_printf(out, vm->registers[name->index] ? ": lowered" : ": raised");
    }
    VECTOR_PUSH(*out, '\n');
}

static void view_last_stacks(Buffer *out, const Machine *vm, size_t most, size_t room) {
    const Stack *stack = &vm->stack;
    size_t count = stack->frames.count, first = count - MIN(count, most / 4);
    if (first) buffer_printf(out, "(%zu more stacks)\n", first);
    for (size_t i = first; i <= count; i++) {
        StackView view = stack_view(stack, i, vm->registers);
        for (size_t start = out->count, shown = most;; shown--) {
            out->count = start;
            view_stack(out, vm, view.base, view.top, view.registers, shown);
            if (out->count - start <= room || shown == 1) break;
        }
    }
}

void view_stacks(Buffer *out, const Machine *vm, size_t most) {
    view_last_stacks(out, vm, most, SIZE_MAX);
}

void view_stack_tops(Buffer *out, const Machine *vm) {
    enum { MOST_VALUES = 12 };
    view_last_stacks(out, vm, MOST_VALUES, terminal_size().columns);
}

void view_heap(Buffer *out, const Machine *vm) {
    Values addresses = {0};
    heap_list(&vm->heap, &addresses);
    if (!addresses.count) buffer_printf(out, "every cell of the heap holds 0\n");
    for (size_t i = 0; i < MIN(addresses.count, MOST_LINES); i++) {
        buffer_printf(out, "heap[");
        numeral_append_abridged(out, addresses.items[i]);
        buffer_printf(out, "] = ");
        numeral_append_abridged(out, heap_load(&vm->heap, addresses.items[i]));
        VECTOR_PUSH(*out, '\n');
    }
    if (addresses.count > MOST_LINES) buffer_printf(out, "(%zu more)\n", addresses.count - MOST_LINES);
    VECTOR_FREE(addresses);
}

void view_registers(Buffer *out, const Machine *vm) {
    for (size_t i = 0; i < MIN(vm->register_count, MOST_LINES); i++) {
        buffer_printf(out, "r%zu = ", i);
        numeral_append_abridged(out, vm->registers[i]);
        VECTOR_PUSH(*out, '\n');
    }
    for (size_t i = 0; i < MIN(vm->float_count, MOST_LINES); i++) {
        if (vm->floats[i] == 0) continue;
        buffer_printf(out, "f%zu = ", i);
        numeral_append_real(out, vm->floats[i]);
        VECTOR_PUSH(*out, '\n');
    }
}

static void view_named_register(Buffer *out, const Machine *vm, const RegisterName *name) {
    visible_append(out, module_text(vm->module, name->name));
    buffer_printf(out, " = ");
    if (name->kind == NAMED_FLOAT) {
        numeral_append_real(out, vm->floats[name->index]);
        buffer_printf(out, " (float)\n");
        return;
    }
    Value value = vm->registers[name->index];
    if (name->kind == NAMED_FLAG) {
        buffer_printf(out, value ? "lowered\n" : "raised\n");
        return;
    }
    numeral_append_abridged(out, value);
    if (name->kind == NAMED_CHARACTER && index_of(value, 0) <= LAST_CODE_POINT) {
        buffer_printf(out, " '");
        visible_append_character(out, (uint32_t)small_integer(value));
        VECTOR_PUSH(*out, '\'');
    }
    VECTOR_PUSH(*out, '\n');
}

static void view_variable(Buffer *out, const Variables *variables, const RegisterName *first) {
    Variable variable = variables_next(variables, first);
    if (variable.latest) {
        view_named_register(out, variables->vm, variable.latest);
    } else if (variables->has_gaps) {
        for (const RegisterName *name = first; name < variable.end; name++)
            if (has_register(variables->vm, name)) view_named_register(out, variables->vm, name);
    } else {
        visible_append(out, variable.name);
        buffer_printf(out, " is not set yet\n");
    }
}

static void view_cells(Buffer *out, const Machine *vm, Slice name, CellName cells) {
    enum { MOST_DIGITS = 60 };
    visible_append(out, name);
    buffer_printf(out, " = ");
    append_cells(out, vm, &cells, MOST_DIGITS);
    VECTOR_PUSH(*out, '\n');
}

void view_variables(Buffer *out, const Variables *variables) {
    const Module *module = variables->vm->module;
    for (size_t i = 0; i < module->names.count;) {
        view_variable(out, variables, &module->names.items[i]);
        i = (size_t)(variables_next(variables, &module->names.items[i]).end - module->names.items);
    }
    VECTOR_EACH(cells, module->cells)
        view_cells(out, variables->vm, module_text(module, cells->name), *cells);
    if (!module->names.count && !module->cells.count)
        buffer_printf(out, "no named variables; try stack or heap\n");
}

void view_target(Buffer *out, const Variables *variables, Slice name) {
    const Machine *vm = variables->vm;
    Target target;
    if (!target_find(&target, vm, name, out)) return;
    if (target.registers) {
        view_variable(out, variables, target.registers);
    } else if (target.is_in_box || target.is_address) {
        buffer_printf(out, target.is_address ? "heap[%.*s] = " : "%.*s = ", SLICE_ARGUMENTS(name));
        numeral_append_abridged(out, target.is_address ? heap_load(&vm->heap, target.x)
                                                       : codebox_get(vm->box, target.x, target.y));
        VECTOR_PUSH(*out, '\n');
    } else {
        view_cells(out, vm, name, (CellName){small_integer(target.x), .size = target.size});
    }
}

void view_source(Buffer *out, const Machine *vm, Position position, uint32_t context) {
    Document document = module_document(vm->module);
    const char *file = document_origin(&document, position).file.bytes;
    Slice rest = document.text;
    for (uint64_t line = 1; rest.length && line <= (uint64_t)position.line + context; line++) {
        Slice text = document_take_line(&document, &rest);
        Position place = {(uint32_t)line, line == position.line ? position.column : 0};
        if (line + context >= position.line && document_origin(&document, place).file.bytes == file)
            append_source_line(out, &document, text, place);
    }
}

static uint32_t picture_of(Value value) {
    enum { MIDDLE_DOT = 0xB7, FIRST_SURROGATE = 0xD800, LAST_PRIVATE = 0xF8FF, LAST_IDEOGRAPH = 0x3FFFD };
    uint64_t character = index_of(value, 0);
    if (!character) return ' ';
    bool is_drawable = character <= LAST_IDEOGRAPH &&
                       (character < FIRST_SURROGATE || character > LAST_PRIVATE) &&
                       !is_control((uint32_t)character) && visible_columns((uint32_t)character);
    return is_drawable ? (uint32_t)character : MIDDLE_DOT;
}

void view_measure_cells(const Codebox *box, int64_t first, Extent rows, uint8_t widths[MOST_CELLS_ACROSS]) {
    memset(widths, 1, MOST_CELLS_ACROSS);
    int64_t count = MIN(number_saturate(box->width) - first, MOST_CELLS_ACROSS);
    for (int64_t row = rows.first; row < rows.end; row++)
        for (int64_t i = 0; i < count; i++)
            if (visible_columns(picture_of(codebox_get(box, small(first + i), small(row)))) > 1)
                widths[i] = 2;
}

size_t view_cell(Buffer *out, Value value, size_t width) {
    buffer_repeat(out, ' ', width - visible_append_character(out, picture_of(value)));
    return width;
}

/* The page of `length` places that `place` is on, so that the picture stands still while the pointer moves.
 */
static Extent page_of(int64_t place, Value size, int64_t length) {
    int64_t first = place / length * length;
    return (Extent){first, MIN(first + length, MAX(number_saturate(size), place + 1))};
}

static size_t width_of(const uint8_t *widths, int64_t count) {
    size_t width = 0;
    while (count--) width += widths[count];
    return width;
}

void view_codebox(Buffer *out, const Machine *vm, Position position) {
    const Codebox *box = vm->box;
    ScreenSize screen = terminal_size();
    int64_t x = MAX((int64_t)position.column - 1, 0), y = MAX((int64_t)position.line - box->first_line, 0);
    Extent rows = page_of(y, box->height, MAX((int64_t)screen.rows - LINES_FOR_THE_REST, 5)), columns;
    size_t room = MIN(screen.columns - GUTTER - 1, MOST_CELLS_ACROSS);
    uint8_t widths[MOST_CELLS_ACROSS];
    /* Half as many cells fit even if all are wide. */
    for (size_t length = room;; length /= 2) {
        columns = page_of(x, box->width, (int64_t)length);
        view_measure_cells(box, columns.first, rows, widths);
        if (width_of(widths, columns.end - columns.first) <= room) break;
    }
    for (int64_t row = rows.first; row < rows.end; row++) {
        buffer_printf(out, "%5lld | ", (long long)row + box->first_line);
        for (int64_t column = columns.first; column < columns.end; column++) {
            bool pointer = row == y && column == x;
            if (pointer) terminal_style(out, STYLE_REVERSE);
            view_cell(out, codebox_get(box, small(column), small(row)), widths[column - columns.first]);
            if (pointer) terminal_style(out, STYLE_PLAIN);
        }
        VECTOR_PUSH(*out, '\n');
        if (row == y && !terminal_has_colour())
            buffer_printf(out, "      | %*s^\n", (int)width_of(widths, x - columns.first), "");
    }
}
