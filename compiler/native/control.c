#include "common/bytecode/compute.h"
#include "compiler/native/translator.h"

static void branch(Translator *t, const Instruction *instruction) {
    Opcode opcode = instruction->opcode;
    if (kind_of(opcode) == KIND_FLOAT_TEST) {
        open_brace(t, "if (floats[%u] %s 0)", instruction->b, opcode == OP_JUMP_IF_FLOAT_ZERO ? "==" : "!=");
    } else {
        Operand value = pop(t);
        bool is_settled =
            value.type == IS_CONSTANT ||
            (value.type == IS_SMALL && value.least >= (opcode == OP_JUMP_IF_NEGATIVE ? 0 : small(1)));
        if (is_settled) {
            go_to(t, is_taken(opcode, number_sign(value.least)) ? instruction->a : t->address + 1);
            return;
        }
        open_brace(t, "if (%s %s 0)", NAME(value),
                   opcode == OP_JUMP_IF_ZERO       ? "=="
                   : opcode == OP_JUMP_IF_NOT_ZERO ? "!="
                                                   : "<");
    }
    go_to(t, instruction->a);
    close_brace(t);
    go_to(t, t->address + 1);
}

static const Block *present_block(const Translator *t) {
    return &t->flow->blocks.items[t->flow->block_at[t->address]];
}

static void hop_by_table(Translator *t, const Instruction *instruction, Operand index) {
    Buffer entries = {0};
    for (uint32_t i = 1; t->out && i <= instruction->a; i++)
        buffer_printf(&entries, "%u,%s", t->flow->blocks.items[t->flow->block_at[instruction[i].a]].entry,
                      i % 16 ? " " : "\n            ");
    say(t, "static const uint32_t ways[] = {%s};", buffer_string(&entries));
    VECTOR_FREE(entries);
    leave_if(t, "is_outside(%s, 0, small(%u)) || !ways[small_integer(%s)]", NAME(index), instruction->a - 1,
             NAME(index));
    spill(t, 0);
    say(t, "return hop(ways[small_integer(%s)]);", NAME(index));
}

static void jump_by_table(Translator *t, const Instruction *instruction) {
    Operand index = as_small(t, pop(t));
    if (index.type == IS_CONSTANT && index_of(index.least, 0) < instruction->a) {
        go_to(t, instruction[1 + small_integer(index.least)].a);
        return;
    }
    if (present_block(t)->jumps_by_table) {
        hop_by_table(t, instruction, index);
        return;
    }
    open_brace(t, "switch (small_integer(%s))", NAME(index));
    for (uint32_t i = 0; i < instruction->a; i++) {
        open_brace(t, "case %u:", i);
        go_to(t, instruction[1 + i].a);
        close_brace(t);
    }
    say(t, "default:;"); /* Or clang warns of a constant that has no case. */
    close_brace(t);
    give_up(t);
}

static bool may_equal(Operand operand, Value value) {
    return operand.type != IS_CONSTANT || operand.least == value;
}

/* A landing may have been closed without this jump being, so each asks. */
static void jump_in_box(Translator *t, const Instruction *instruction) {
    const Flow *flow = t->flow;
    const Codebox *box = flow->module->box;
    Operand y = as_small(t, pop(t)), x = as_small(t, pop(t));
    leave_if(t, "(uint64_t)(%s | %s) >> 16", NAME(x), NAME(y));
    uint8_t direction = box->sites.items[instruction->a].direction;
    if (present_block(t)->jumps_by_table) {
        say(t, "entry = m.entry_at[word_map_probe(m.landings, landing_key(%s, %s, %u))->value];", NAME(x),
            NAME(y), direction);
        leave_if(t, "!entry");
        spill(t, 0);
        say(t, "return hop(entry);");
        return;
    }
    open_brace(t, "switch (small_integer(%s) << 16 | small_integer(%s))", NAME(x), NAME(y));
    for (size_t i = 0; i < flow->survey.landings.count; i++) {
        const Site *site = &box->sites.items[flow->survey.landings.items[i]];
        uint32_t entry = flow->paths.by_site.items[flow->survey.landings.items[i]].entry;
        if (entry == NONE || !present_block(t)->edge_count || site->direction != direction ||
            (site->x | site->y) >> 16 || !may_equal(x, site->x) || !may_equal(y, site->y))
            continue;
        open_brace(t, "case %d << 16 | %d:", (int)small_integer(site->x), (int)small_integer(site->y));
        leave_if(t, "!m.entry_at[%u]", entry);
        go_to(t, entry);
        close_brace(t);
    }
    say(t, "default:;"); /* Or clang warns of a constant that has no case. */
    close_brace(t);
    give_up(t);
}

/* The state is left as it was. */
static void call_by_stack(Translator *t, uint32_t target) {
    leave_if(t, "m.calls == m.calls_end");
    Checkpoint before = t->checkpoint;
    say(t, "*m.calls++ = %u;", t->address + 1);
    checkpoint_at(t, target);
    go_to(t, target);
    t->checkpoint = before;
}

void want_function(Unit *unit, const Procedure *callee) {
    uint32_t index = (uint32_t)(callee - unit->flow.procedures.items);
    if (!unit->is_wanted[index]) VECTOR_PUSH(unit->wanted_functions, index);
    unit->is_wanted[index] = true;
}

static void call_function(Translator *t, const Procedure *callee, uint32_t target) {
    State *state = &t->state;
    hold(t, callee->arguments, 0);
    state->count -= callee->arguments;
    Buffer arguments = {0};
    if (callee->may_recurse) buffer_printf(&arguments, t->procedure ? "room - 1" : "DEEPEST_CALL");
    for (int i = 0; i < callee->arguments; i++)
        buffer_printf(&arguments, "%s%s", arguments.count ? ", " : "", NAME(state->values[state->count + i]));
    bool saves = !t->procedure && t->flow->pinned_count;
    if (saves) say(t, "SAVE_CELLS");
    Operand first = define(t, IS_SMALL, "procedure%u(%s)", target, buffer_string(&arguments));
    if (saves) say(t, "LOAD_CELLS()");
    VECTOR_FREE(arguments);
    if (t->out) want_function(t->unit, callee);
    open_brace(t, "if (UNLIKELY(!is_small(%s)))", NAME(first));
    leave_at(t, t->address + 1, "LEFT_IN_CALL");
    close_brace(t);
    for (int i = 0; i < callee->results; i++) push(t, i ? define(t, IS_SMALL, "results[%d]", i) : first);
    checkpoint_at(t, t->address + 1);
    go_to(t, t->address + 1);
}

static void call(Translator *t, uint32_t target) {
    const Procedure *callee = callee_of(t->flow, present_block(t));
    if (!callee->is_function) {
        call_by_stack(t, target);
        return;
    }
    if (callee->may_recurse && !t->procedure) {
        open_brace(t, "if (m.calls >= m.calls_shallow)");
        call_by_stack(t, target);
        close_brace(t);
    }
    call_function(t, callee, target);
}

static void go_back(Translator *t) {
    const State *state = &t->state;
    if (t->procedure) {
        for (int i = 1; i < state->count; i++) say(t, "results[%d] = %s;", i, NAME(state->values[i]));
        say(t, "return %s;", NAME(state->count ? state->values[0] : constant(0)));
        return;
    }
    leave_if(t, "m.calls == m.calls_start");
    for (size_t i = 0; i < t->return_sites.count && t->return_sites.count <= FEW_RETURN_SITES; i++) {
        Checkpoint before = t->checkpoint;
        open_brace(t, "if (m.calls[-1] == %u)", t->return_sites.items[i]);
        say(t, "m.calls--;");
        checkpoint_at(t, t->return_sites.items[i]);
        go_to(t, t->return_sites.items[i]);
        close_brace(t);
        t->checkpoint = before;
    }
    spill(t, 0);
    say(t, "address = *--m.calls;");
    if (t->return_sites.count > FEW_RETURN_SITES) {
        say(t, "entry = m.entry_at[address];");
        say(t, "goto enter;");
    } else {
        say(t, "return hop_to(address);");
    }
}

bool translate_control(Translator *t, const Instruction *instruction) {
    uint32_t entry;
    switch (instruction->opcode) {
    case OP_NOP: return true;
    case OP_JUMP:
    case OP_CASE: go_to(t, instruction->a); break;
    case OP_JUMP_IF_ZERO:
    case OP_JUMP_IF_NOT_ZERO:
    case OP_JUMP_IF_NEGATIVE:
    case OP_JUMP_IF_FLOAT_ZERO:
    case OP_JUMP_IF_FLOAT_NOT_ZERO: branch(t, instruction); break;
    case OP_JUMP_TABLE: jump_by_table(t, instruction); break;
    case OP_CALL: call(t, instruction->a); break;
    case OP_RETURN: go_back(t); break;
    case OP_BOX_JUMP: jump_in_box(t, instruction); break;
    case OP_BOX_CONTINUE:
        entry = t->flow->paths.by_site.items[instruction->a].entry;
        if (entry != NONE) {
            go_to(t, entry);
            break;
        }
        __attribute__((fallthrough));
    default: leave_at(t, t->address, "LEFT_TO_STEP");
    }
    return false;
}
