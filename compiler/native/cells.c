/* Registers, the heap and the codebox. All but the pinned cells stay in memory, so that leaving has little to
 * write back. */
#include <stdio.h>

#include "common/codebox/lower.h"
#include "compiler/native/translator.h"

/* Each saves a lookup, and all are cleared when a cell moves. */
enum { MOST_SLOTS = 1024 };

enum { HEAP_SLOT, READING_SLOT, WRITING_SLOT };

static Name name_in_memory(Key key, const char *array) {
    Name name;
    if (key.tag)
        snprintf(name.text, sizeof name.text, "CELL(%s, small(%lld))", array,
                 (long long)small_integer(key.x));
    else
        snprintf(name.text, sizeof name.text, "registers[%lld]", (long long)small_integer(key.x));
    return name;
}

Name cell_name(const Translator *t, Key key) {
    Name name = name_in_memory(key, t->flow->flat_cells ? "heap" : "m.heap");
    for (int i = 0; i < t->flow->pinned_count && !t->procedure; i++)
        if (t->flow->pinned[i].x == key.x && t->flow->pinned[i].tag == key.tag)
            snprintf(name.text, sizeof name.text, "c%d", i);
    return name;
}

void append_pinned_cells(Buffer *out, const Flow *flow) {
    buffer_printf(out, "#define CELL_PARAMETERS");
    for (int i = 0; i < flow->pinned_count; i++) buffer_printf(out, " , Value c%d", i);
    buffer_printf(out, "\n#define CELL_ARGUMENTS");
    for (int i = 0; i < flow->pinned_count; i++) buffer_printf(out, " , c%d", i);
    buffer_printf(out, "\n#define SAVE_CELLS");
    for (int i = 0; i < flow->pinned_count; i++)
        buffer_printf(out, " %s = c%d;", name_in_memory(flow->pinned[i], "m.heap").text, i);
    buffer_printf(out, "\n#define LOAD_CELLS(type)");
    for (int i = 0; i < flow->pinned_count; i++)
        buffer_printf(out, " type c%d = %s;", i, name_in_memory(flow->pinned[i], "m.heap").text);
    buffer_printf(out, "\n\n");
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

/* Leaves unless the small integer is in the interval. */
static Operand confine(Translator *t, Operand operand, Interval interval) {
    if (is_nothing(interval)) {
        leave_if(t, "true");
    } else if (!is_inside(range_of(operand), interval)) {
        leave_if(t, "is_outside(%s, %s, %s)", NAME(operand), NAME(constant(interval.least)),
                 NAME(constant(interval.most)));
        if (operand.type != IS_CONSTANT && interval.least <= interval.most) return within(operand, interval);
    }
    return operand;
}

/* Of a word that has just been read from a cell with these bounds. */
static Operand trusted(Translator *t, Operand word, Interval bounds) {
    if (is_any(bounds)) return checked_small(t, word);
    word.type = IS_SMALL;
    return within(word, bounds);
}

static void read_cell(Translator *t, Key key) {
    uint64_t bit = cell_bit(t->flow, key);
    Operand value = define(t, IS_SMALL, "%s", cell_name(t, key).text);
    push(t, t->state.small_cells & bit ? value : trusted(t, value, bounds_of(t->flow, key)));
    t->state.small_cells |= bit;
}

static Operand write_cell(Translator *t, Key key, Operand value) {
    if (!is_any(bounds_of(t->flow, key))) value = confine(t, value, bounds_of(t->flow, key));
    say(t, "%s = %s;", cell_name(t, key).text, NAME(value));
    t->state.small_cells |= cell_bit(t->flow, key);
    return value;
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

/* Where a load or a store should look for its cell first: prelude.h has the names. Looking everywhere makes
 * the most C. */
static const char *likely_place(const Translator *t, Operand address) {
    return t->flow->weight < t->flow->cuts.part && !address.has_far_base ? "ANYWHERE" : "IN_PAGE";
}

static void forget_cells(State *state, Interval addresses) {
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

/* Leaves if it may be a variable's, or beyond the flat heap. */
static Operand checked_address(Translator *t, Operand address) {
    const Flow *flow = t->flow;
    bool is_flat = index_of(address.least, HEAP_OFFSET) < flow->flat_cells;
    return address.type == IS_CONSTANT && (is_flat || !flow->flat_cells)
               ? address
               : confine(t, address, flow->computed);
}

static void load(Translator *t, Operand address) {
    if (address.type == IS_CONSTANT && is_near_cell(address.least)) {
        load_near(t, address.least);
        return;
    }
    address = checked_address(t, address);
    int slot = t->flow->flat_cells ? -1 : slot_for(t, address, constant(0), HEAP_SLOT);
    Operand word = t->flow->flat_cells ? define(t, IS_WORD, "CELL(heap, %s)", NAME(address))
                   : slot < 0 ? define(t, IS_WORD, "load(%s, %s)", NAME(address), likely_place(t, address))
                              : define(t, IS_WORD, "load_at(%s, &slots[%d])", NAME(address), slot);
    push(t, trusted(t, word, t->flow->heap));
}

static void store(Translator *t, Operand address, Operand value) {
    if (address.type == IS_CONSTANT && is_near_cell(address.least)) {
        forget_cells(&t->state, range_of(address));
        remember_cell(&t->state, address.least, write_cell(t, heap_key(address.least), value));
        return;
    }
    address = checked_address(t, address);
    confine(t, value, t->flow->heap);
    int slot = t->flow->flat_cells ? -1 : slot_for(t, address, constant(0), HEAP_SLOT);
    if (t->flow->flat_cells)
        say(t, "CELL(heap, %s) = %s;", NAME(address), NAME(value));
    else if (slot < 0)
        say(t, "store(%s, %s, %s);", NAME(address), NAME(value), likely_place(t, address));
    else
        say(t, "store_at(%s, %s, &slots[%d]);", NAME(address), NAME(value), slot);
    forget_cells(&t->state, range_of(address));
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
