#include "vm/inspect/target.h"

#include "common/base/suggestion.h"
#include "common/base/visible.h"
#include "common/numbers/numeral.h"

/* A sigil, such as & or $, may be left out. */
static bool is_named(Suggestion *wanted, Slice name) {
    suggestion_offer_slice(wanted, name);
    bool has_sigil = name.length > 1 && is_among(*name.bytes, "&$");
    return slices_equal(name, wanted->word) || (has_sigil && slices_equal(slice_from(name, 1), wanted->word));
}

static bool parse(Slice text, Value *value) {
    return numeral_parse_integer(slice_trim(text), true, value);
}

bool target_find(Target *target, const Machine *vm, Slice text, Buffer *out) {
    const Module *module = vm->module;
    Suggestion wanted = {.word = slice_range(text, 0, slice_find(text, '['))};
    Slice index = slice_from(text, wanted.word.length);
    *target = (Target){.size = 1};
    VECTOR_EACH(name, module->names) {
        if (!is_named(&wanted, module_text(module, name->name)) || index.length) continue;
        target->registers = name;
        return true;
    }
    VECTOR_EACH(cells, module->cells) {
        if (!is_named(&wanted, module_text(module, cells->name))) continue;
        Value offset = 0;
        bool is_sound = !index.length || (index.bytes[index.length - 1] == ']' &&
                                          parse(slice_range(index, 1, index.length - 1), &offset) &&
                                          index_of(offset, 0) < cells->size);
        target->x = small(cells->address) + (is_sound ? offset : 0);
        target->size = index.length ? 1 : cells->size;
        if (!is_sound) buffer_printf(out, "its indexes go from 0 to %u\n", cells->size - 1);
        return is_sound;
    }
    size_t comma = slice_find(text, ',');
    *target = (Target){.is_in_box = vm->box, .is_address = !vm->box, .size = 1};
    if (vm->box ? comma < text.length && parse(slice_range(text, 0, comma), &target->x) &&
                      parse(slice_from(text, comma + 1), &target->y)
                : parse(text, &target->x))
        return true;
    Buffer line = {0};
    buffer_printf(&line, vm->box ? "give a cell as X,Y" : "no variable has that name");
    suggestion_append(&line, &wanted, "");
    visible_append(out, buffer_slice(&line));
    VECTOR_PUSH(*out, '\n');
    VECTOR_FREE(line);
    return false;
}
