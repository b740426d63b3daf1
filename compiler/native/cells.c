/* Registers, the heap and the codebox. All stay in memory, so that leaving has nothing to write back. The C
 * compiler keeps their values at hand where it can. */
#include <stdio.h>

#include "common/codebox/lower.h"
#include "compiler/native/translator.h"

enum {
    MOST_SLOTS = 1024, /* Each saves a lookup, and all are cleared when a cell moves. */
    /* A place where a load or a store finds its cell less than once in so many times is looked in out of
       line. */
    RARE = 64,
};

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
    if (is_narrow_cell(t->flow, key)) {
        push(t, within(value, NARROW_RANGE));
        return;
    }
    push(t, t->state.small_cells & bit ? value : checked_small(t, value));
    t->state.small_cells |= bit;
}

static void write_cell(Translator *t, Key key, Operand value) {
    if (is_narrow_cell(t->flow, key) && !range_is_narrow(range_of(value)))
        leave_if(t, "!is_narrow(%s)", NAME(value));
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

/* Where this load or store should look for its cell first: prelude.h has the names. */
static const char *likely_place(const Translator *t) {
    Tally tally = tally_at(t->flow, t->address);
    if (tally.in_stray > tally.runs / RARE) return "ANYWHERE";
    if (tally.in_page > tally.runs / RARE) return "IN_PAGE";
    /* Looking everywhere makes the most C. The cache of pages has the array's too, so it is the safer guess.
     */
    return t->flow->weight < t->flow->cuts.part_weight ? "ANYWHERE" : tally.runs ? "IN_ARRAY" : "IN_PAGE";
}

static void forget_cells(State *state, Range addresses) {
    int kept = 0;
    for (int i = 0; i < state->known_count; i++) {
        Value address = state->known_cells[i].address;
        if (address < addresses.least || address > addresses.most)
            state->known_cells[kept++] = state->known_cells[i];
    }
    state->known_count = kept;
}

static void remember_cell(State *state, Value address, Operand value) {
    state->known_count = MIN(state->known_count + 1, MOST_KNOWN_CELLS);
    memmove(state->known_cells + 1, state->known_cells, (size_t)(state->known_count - 1) * sizeof(KnownCell));
    value.slot = 0;
    state->known_cells[0] = (KnownCell){address, value};
}

static void load_near(Translator *t, Value address) {
    State *state = &t->state;
    for (int i = 0; i < state->known_count; i++) {
        if (state->known_cells[i].address != address) continue;
        push(t, state->known_cells[i].value);
        return;
    }
    read_cell(t, heap_key(address));
    remember_cell(state, address, state->values[state->count - 1]);
}

static void load(Translator *t, Operand address) {
    if (address.type == IS_CONSTANT && is_near_cell(address.least)) {
        load_near(t, address.least);
        return;
    }
    int slot = slot_for(t, address, constant(0), HEAP_SLOT);
    push(t, checked_small(t, slot < 0 ? define(t, IS_WORD, "load(%s, %s)", NAME(address), likely_place(t))
                                      : define(t, IS_WORD, "load_at(%s, &slots[%d])", NAME(address), slot)));
}

static void store(Translator *t, Operand address, Operand value) {
    bool is_near = address.type == IS_CONSTANT && is_near_cell(address.least);
    int slot = is_near ? -1 : slot_for(t, address, constant(0), HEAP_SLOT);
    bool may_widen =
        address.least < small(t->flow->narrow_heap_end) - HEAP_OFFSET && !range_is_narrow(range_of(value));
    if (!is_near && t->flow->narrow_heap_end && may_widen)
        leave_if(t, "widens_cell(%s, %s)", NAME(address), NAME(value));
    if (is_near)
        write_cell(t, heap_key(address.least), value);
    else if (slot < 0)
        say(t, "store(%s, %s, %s);", NAME(address), NAME(value), likely_place(t));
    else
        say(t, "store_at(%s, %s, &slots[%d]);", NAME(address), NAME(value), slot);
    forget_cells(&t->state, range_of(address));
    bool is_now_narrow =
        is_near && is_narrow_cell(t->flow, heap_key(address.least)) && !range_is_narrow(range_of(value));
    if (is_near)
        remember_cell(&t->state, address.least,
                      is_now_narrow && value.type != IS_CONSTANT ? within(value, NARROW_RANGE) : value);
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
