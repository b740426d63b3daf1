/* Registers, the heap and the codebox. All stay in memory, so that leaving has nothing to write back. The C
 * compiler keeps their values at hand where it can. */
#include <stdio.h>

#include "common/codebox/lower.h"
#include "compiler/native/translator.h"

enum { MOST_SLOTS = 1024 };

enum { HEAP_SLOT, READING_SLOT, WRITING_SLOT };

Name cell_name(Key key) {
    Name name;
    snprintf(name.text, sizeof name.text, key.tag ? "NEAR_CELL(small(%lld))" : "registers[%lld]",
             (long long)small_integer(key.x));
    return name;
}

/* Where the program keeps a pointer to a cell with constant coordinates, or -1. */
static int slot_for(Translator *t, Operand x, Operand y, unsigned kind) {
    Table *slots = &t->unit->slots;
    Key key = {x.least, y.least, kind};
    if (!t->out || x.type != IS_CONSTANT || y.type != IS_CONSTANT ||
        (slots->count >= MOST_SLOTS && !table_find(slots, key)))
        return -1;
    Entry *entry = table_find_or_add(slots, key);
    if (!entry->value) entry->value = small((int64_t)slots->count);
    return (int)small_integer(entry->value) - 1;
}

static void read_cell(Translator *t, Key key) {
    uint64_t bit = cell_bit(t->flow, key);
    Operand value = define(t, IS_SMALL, "%s", cell_name(key).text);
    push(t, t->state.small_cells & bit ? value : checked_small(t, value));
    t->state.small_cells |= bit;
}

static void write_cell(Translator *t, Key key, Operand value) {
    say(t, "%s = %s;", cell_name(key).text, NAME(value));
    t->state.small_cells |= cell_bit(t->flow, key);
}

static void get_register(Translator *t, uint32_t index) {
    if (index == HOLDS_VALUE && t->state.is_full != UNKNOWN_FLAG) {
        push(t, constant(small(t->state.is_full)));
    } else if (index == HELD_VALUE && t->flow->has_reals) {
        Operand word = define(t, IS_WORD, "registers[%u]", index);
        open_brace(t, "if (is_packed_real(%s))", NAME(word));
        push(t, define(t, IS_REAL, "unpack_real(%s)", NAME(word)));
        go_to(t, t->address + 1);
        t->state.count--;
        close_brace(t);
        push(t, checked_small(t, word));
    } else {
        read_cell(t, register_key(index));
    }
}

static void set_register(Translator *t, uint32_t index, Operand value) {
    write_cell(t, register_key(index), index == HELD_VALUE ? as_word(t, value) : as_small(t, value));
    if (index != HOLDS_VALUE || !t->flow->module->box) return;
    bool is_flag = value.type == IS_CONSTANT && (value.least == 0 || value.least == small(1));
    t->state.is_full = is_flag ? value.least != 0 : UNKNOWN_FLAG;
}

static void load(Translator *t, Operand address) {
    if (address.type == IS_CONSTANT && is_near_cell(address.least)) {
        read_cell(t, heap_key(address.least));
        return;
    }
    int slot = slot_for(t, address, constant(0), HEAP_SLOT);
    push(t, checked_small(t, slot < 0 ? define(t, IS_WORD, "load(%s)", NAME(address))
                                      : define(t, IS_WORD, "load_at(%s, &slots[%d])", NAME(address), slot)));
}

static void store(Translator *t, Operand address, Operand value) {
    bool is_near = address.type == IS_CONSTANT && is_near_cell(address.least);
    int slot = is_near ? -1 : slot_for(t, address, constant(0), HEAP_SLOT);
    if (is_near)
        write_cell(t, heap_key(address.least), value);
    else if (slot < 0)
        say(t, "store(%s, %s);", NAME(address), NAME(value));
    else
        say(t, "store_at(%s, %s, &slots[%d]);", NAME(address), NAME(value), slot);
}

/* As codebox_whole. */
static Operand pop_whole(Translator *t) {
    Operand operand = pop(t);
    if (operand.type != IS_REAL) return operand;
    return define(t, IS_SMALL,
                  t->flow->module->box->rules & RULE_ROUND_VALUES ? "small((int64_t)__builtin_rint(%s))"
                                                                  : "real_floor(%s)",
                  NAME(operand));
}

static void box_get(Translator *t) {
    Operand y = pop_whole(t), x = pop_whole(t);
    int slot = slot_for(t, x, y, READING_SLOT);
    push(t, checked_small(
                t, slot < 0 ? define(t, IS_WORD, "box_get(%s, %s)", NAME(x), NAME(y))
                            : define(t, IS_WORD, "box_get_at(%s, %s, &slots[%d])", NAME(x), NAME(y), slot)));
}

static void box_put(Translator *t) {
    Operand y = pop_whole(t), x = pop_whole(t),
            value = t->flow->module->box->rules & RULE_CLASSIC ? as_word(t, pop(t)) : pop_whole(t);
    int slot = slot_for(t, x, y, WRITING_SLOT);
    if (slot < 0)
        open_brace(t, "if (UNLIKELY(box_put(%s, %s, %s)))", NAME(x), NAME(y), NAME(value));
    else
        open_brace(t, "if (UNLIKELY(box_put_at(%s, %s, %s, &slots[%d])))", NAME(x), NAME(y), NAME(value),
                   slot);
    leave_at(t, t->address, "LEFT_AFTER_PUT");
    close_brace(t);
}

bool translate_cell(Translator *t, const Instruction *instruction) {
    Operand value;
    hold(t, opcode_info[instruction->opcode].needs, 0);
    switch (instruction->opcode) {
    case OP_GET: get_register(t, instruction->a); return true;
    case OP_LOAD: load(t, as_small(t, pop(t))); return true;
    case OP_BOX_GET: box_get(t); return true;
    case OP_SET: set_register(t, instruction->a, pop(t)); break;
    case OP_STORE:
        value = as_small(t, pop(t));
        store(t, as_small(t, pop(t)), value);
        break;
    default: box_put(t);
    }
    checkpoint_at(t, t->address + 1);
    return true;
}
