#include "vm/command/messages.h"

#include <stdlib.h>

#include "common/command/file.h"
#include "common/command/payload.h"
#include "common/command/process.h"
#include "common/command/terminal.h"
#include "vm/inspect/naming.h"

static bool shares_destination(void) {
    FileStatus output, errors;
    return system_status_of(STANDARD_OUTPUT, &output) && system_status_of(STANDARD_ERROR, &errors) &&
           same_file(&output, &errors);
}

bool messages_need_new_line(Machine *vm) {
    output_flush(&vm->output);
    bool needed = vm->output.mid_line && shares_destination();
    vm->output.mid_line = false;
    return needed;
}

static void append_about(Buffer *out, const Machine *vm, Severity severity, Position position,
                         Slice message) {
    Document document = module_document(vm->module);
    append_report(out, severity, &document, position, message);
}

void messages_warn(Machine *vm, const char *message) {
    Buffer out = {0};
    if (messages_need_new_line(vm)) VECTOR_PUSH(out, '\n');
    append_about(&out, vm, SEVERITY_WARNING, machine_position(vm, vm->pc), slice_of(message));
    terminal_show(&out);
}

void messages_append_foreseen(Buffer *out, const Machine *vm) {
    /* A copy, since a report reads other variables. */
    Buffer foreseen = {0};
    buffer_printf(&foreseen, "%s", environment(FORESEEN_VARIABLE));
    for (Slice rest = buffer_slice(&foreseen); rest.length;) {
        Slice line = slice_take_line(&rest);
        char *end;
        Position position = {.line = (uint32_t)strtoul(line.bytes, &end, 10)};
        position.column = (uint32_t)strtoul(end, &end, 10);
        Slice message = slice_trim_start(slice_from(line, MIN((size_t)(end - line.bytes), line.length)));
        Slice error = buffer_slice(&vm->message);
        bool came_true =
            vm->stop == STOP_FAILED && error.length <= message.length &&
            slices_equal(error, slice_range(message, 0, error.length)) &&
            (!vm->module->has_positions || same_position(position, machine_position(vm, vm->pc)));
        if (!came_true) append_about(out, vm, SEVERITY_WARNING, position, message);
    }
    VECTOR_FREE(foreseen);
}

/* A recursion is one line, from the innermost call of a subroutine up to its outermost. */
static void append_calls(Buffer *out, const Machine *vm) {
    enum { MOST_SHOWN = 10 };
    const Instruction *code = vm->module->code.items;
    size_t depth = machine_call_depth(vm), frame = 0;
    for (int shown = 0; frame < depth && shown < MOST_SHOWN; shown++) {
        uint32_t pc = machine_caller(vm, frame);
        size_t outermost = depth - 1;
        while (code[machine_caller(vm, outermost)].a != code[pc].a) outermost--;
        const Note *subroutine = subroutine_called(vm, pc);
        buffer_printf(out, "      = in ");
        visible_append(out, subroutine ? note_text(&vm->module->notes, subroutine) : slice_of("?"));
        buffer_printf(out, ", called at ");
        append_code_position(out, vm, pc, true);
        buffer_printf(out, outermost > frame + 1 ? ", in a recursion of %zu calls\n" : "\n",
                      outermost - frame);
        frame = MAX(outermost, frame + 1);
    }
    if (frame < depth) buffer_printf(out, "      = and %zu more\n", depth - frame);
}

void messages_append_failure(Buffer *out, Machine *vm) {
    Position position = {0};
    if (vm->stop == STOP_FAILED) {
        position = machine_position(vm, vm->pc);
        if (!position.line && !vm->box) buffer_printf(&vm->message, " (at instruction %u)", vm->pc);
        visible_append(out, buffer_slice(&vm->module->error_banner));
        if (vm->module->error_banner.count) VECTOR_PUSH(*out, '\n');
    }
    append_about(out, vm, SEVERITY_ERROR, position, buffer_slice(&vm->message));
    Slice name = source_name_at(vm, position);
    if (name.length) {
        buffer_printf(out, "      = in ");
        visible_append_within(out, name, terminal_size().columns / 2);
        VECTOR_PUSH(*out, '\n');
    }
    /* At a limit the innermost calls are not known, but a runaway recursion is plain enough. */
    enum { RUNAWAY = 10000 };
    if (vm->module->notes.lists[NOTE_SUBROUTINE].count && !vm->box &&
        (vm->stop == STOP_FAILED || machine_call_depth(vm) > RUNAWAY))
        append_calls(out, vm);
}
