/* Instructions that only arrange the stack. Most just move descriptions. */
#include "common/codebox/lower.h"
#include "compiler/native/translator.h"

static Operand *held(Translator *t, int from_top) {
    hold(t, from_top + 1, 0);
    return &t->state.values[t->state.count - 1 - from_top];
}

static void put_in_memory(Translator *t) {
    spill(t, 0);
    checkpoint_at(t, t->address);
}

/* Has the VM's own code do it. */
static void perform(Translator *t) {
    put_in_memory(t);
    leave_if(t, "!(m.top = m.perform(%u, sp))", t->address);
    say(t, "sp = m.top;");
    t->state.proven = 0;
    t->state.is_full = UNKNOWN_FLAG;
    t->state.small_cells &=
        ~cell_bit(t->flow, register_key(HELD_VALUE)) & ~cell_bit(t->flow, register_key(HOLDS_VALUE));
    checkpoint_at(t, t->address + 1);
}

static void discard(Translator *t, int count) {
    require_depth(t, count);
    int from_variables = MIN(count, t->state.count);
    t->state.count -= from_variables;
    t->state.taken += count - from_variables;
}

static void copy(Translator *t, uint64_t count) {
    if (count < (uint64_t)MAX(t->state.count, MOST_CARRIED)) {
        push(t, *held(t, (int)count));
        return;
    }
    require_depth(t, (int64_t)count + 1);
    push(t, checked_small(
                t, define(t, IS_WORD, "sp[-%lld]", (long long)count + 1 - t->state.count + t->state.taken)));
}

static void rotate(Translator *t, int count, bool to_top) {
    Operand *lowest = held(t, count), moved = to_top ? lowest[0] : lowest[count];
    memmove(lowest + !to_top, lowest + to_top, (size_t)count * sizeof moved);
    lowest[to_top ? count : 0] = moved;
}

static void pick_bottom(Translator *t) {
    put_in_memory(t);
    require_depth(t, 1);
    push(t, checked_small(t, define(t, IS_WORD, "*m.base")));
    say(t, "m.base++;");
    t->state.proven--;
    checkpoint_at(t, t->address + 1);
}

static void place_bottom(Translator *t) {
    Operand word = as_word(t, pop(t));
    leave_if(t, "m.base == m.floor");
    spill(t, 0);
    say(t, "*--m.base = %s;", NAME(word));
    t->state.proven++;
    checkpoint_at(t, t->address + 1);
}

static void push_depth(Translator *t) {
    Operand depth = define(t, IS_SMALL, "small(sp - m.base + %d)", t->state.count - t->state.taken);
    depth.least = small(known_depth(&t->state));
    push(t, depth);
}

/* A count that would be clamped, or a pad that would add anything, is left to the VM. */
static bool arrange_few(Translator *t, Opcode opcode, int count) {
    Operand top;
    switch (opcode) {
    case OP_DISCARD: discard(t, count); return true;
    case OP_PICK:
    case OP_PLACE: rotate(t, count, opcode == OP_PICK); return true;
    case OP_SLIDE:
        top = pop(t);
        discard(t, count);
        push(t, top);
        return true;
    case OP_REPLICATE:
        for (top = pop(t); count; count--) push(t, top);
        return true;
    case OP_PICK_BOTTOM:
    case OP_PLACE_BOTTOM:
        if (!count) (opcode == OP_PICK_BOTTOM ? pick_bottom : place_bottom)(t);
        return !count;
    default: return false;
    }
}

bool translate_stack(Translator *t, const Instruction *instruction) {
    enum { FARTHEST = 1 << 28 };
    Opcode opcode = instruction->opcode;
    bool is_possible = opcode == OP_PUSH ? is_small(instruction->value)
                                         : (opcode != OP_COPY && opcode != OP_NEED && opcode != OP_PAD) ||
                                               instruction->count < FARTHEST;
    if (!is_possible) {
        give_up(t);
        return false;
    }
    switch (opcode) {
    case OP_PUSH: push(t, constant(instruction->value)); break;
    case OP_DUP: push(t, *held(t, 0)); break;
    case OP_SWAP: rotate(t, 1, true); break;
    case OP_DROP: discard(t, 1); break;
    case OP_COPY: copy(t, instruction->count); break;
    case OP_NEED:
    case OP_PAD: require_depth(t, (int64_t)instruction->count); break;
    case OP_DEPTH: push_depth(t); break;
    case OP_REVERSE:
        spill(t, 0);
        say(t, "reverse(sp);");
        checkpoint_at(t, t->address + 1);
        break;
    default:
        if (instruction->count > MOST_MOVED || !arrange_few(t, opcode, (int)instruction->count)) perform(t);
    }
    return true;
}
