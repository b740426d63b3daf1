#include "vm/inspect/watch.h"

#include "common/numbers/numeral.h"
#include "vm/inspect/naming.h"

/* Brings `seen` up to date. A big number is only spelt out again if it is another object. */
static void read_value(const Variables *variables, Watchpoint *watch) {
    const Machine *vm = variables->vm;
    Target *target = &watch->target;
    if (!both_small(target->x, target->y)) target_find(target, vm, buffer_slice(&watch->name), NULL);
    const RegisterName *latest =
        target->registers ? variables_next(variables, target->registers).latest : NULL;
    bool is_real = latest && latest->kind == NAMED_FLOAT;
    Value value = is_real             ? (Value)bits_of_real(vm->floats[latest->index])
                  : latest            ? vm->registers[latest->index]
                  : target->registers ? 0
                  : target->is_in_box ? codebox_get(vm->box, target->x, target->y)
                                      : heap_load(&vm->heap, target->x + small(watch->index));
    if (watch->seen.count && latest == watch->latest && value == watch->word) return;
    watch->latest = latest;
    watch->word = value;
    watch->seen.count = 0;
    if (target->registers && !latest)
        buffer_printf(&watch->seen, variables->has_gaps ? "unknown" : "not set");
    else if (is_real)
        numeral_append_real(&watch->seen, vm->floats[latest->index]);
    else if (latest && latest->kind == NAMED_FLAG)
        buffer_printf(&watch->seen, value ? "lowered" : "raised");
    else
        numeral_append(&watch->seen, value);
}

void watch_add(Watchpoints *watches, Slice name, Buffer *out) {
    Watchpoint added = {0};
    if (name.length) {
        if (!target_find(&added.target, watches->variables->vm, name, out)) return;
        watch_remove(watches, name, NULL);
        buffer_append(&added.name, name);
        VECTOR_PUSH(watches->list, added);
    }
    if (!watches->list.count) buffer_printf(out, "nothing is watched\n");
    VECTOR_EACH(watch, watches->list) buffer_printf(out, "watching %s\n", buffer_string(&watch->name));
}

void watch_remove(Watchpoints *watches, Slice name, Buffer *out) {
    size_t kept = 0;
    VECTOR_EACH(watch, watches->list) {
        if (name.length && !slices_equal(name, buffer_slice(&watch->name)))
            watches->list.items[kept++] = *watch;
    }
    if (out) buffer_printf(out, "deleted %zu, kept %zu\n", watches->list.count - kept, kept);
    watches->list.count = kept;
}

void watch_note(Watchpoints *watches, const Instruction *instruction) {
    const Machine *vm = watches->variables->vm;
    Opcode opcode = instruction->opcode;
    bool stores = opcode == OP_STORE && stack_depth(&vm->stack) >= 2;
    if (!stores && opcode != OP_SET && opcode != OP_BOX_PUT && opcode_info[opcode].class != CLASS_FLOAT)
        return;
    VECTOR_EACH(watch, watches->list) {
        uint64_t index = stores ? index_of(vm->stack.top[-2], (Value) - (uint64_t)watch->target.x) : 0;
        if (index < watch->target.size) watch->index = (uint32_t)index;
        read_value(watches->variables, watch);
        watches->writer = vm->pc + 1;
    }
}

/* Of a long number, both ends. */
static void append_value(Buffer *out, const char *before, Slice value) {
    enum { END = 20 };
    bool is_long = value.length > (size_t)3 * END;
    buffer_printf(out, "%s%.*s", before, is_long ? END : (int)value.length, value.bytes);
    if (is_long) buffer_printf(out, "...%.*s", END, value.bytes + value.length - END);
}

void watch_look(Watchpoints *watches) {
    for (size_t i = 0; i < watches->list.count && watches->writer; i++) {
        Watchpoint *watch = &watches->list.items[i];
        Buffer old = {0}, *out = &watches->news;
        buffer_append(&old, buffer_slice(&watch->seen));
        read_value(watches->variables, watch);
        if (!slices_equal(buffer_slice(&old), buffer_slice(&watch->seen))) {
            buffer_append(out, buffer_slice(&watch->name));
            if (watch->target.size > 1) buffer_printf(out, "[%u]", watch->index);
            append_value(out, " changed from ", buffer_slice(&old));
            append_value(out, " to ", buffer_slice(&watch->seen));
            buffer_printf(out, " at ");
            append_code_position(out, watches->variables->vm, watches->writer - 1, false);
            VECTOR_PUSH(*out, '\n');
        }
        VECTOR_FREE(old);
    }
    watches->writer = 0;
}
