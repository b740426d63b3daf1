#include <stdio.h>

#include "common/bytecode/listing.h"
#include "compiler/native/translator.h"

/* Only numbers from the program reach a comment. */
static void place_instruction(Translator *t) {
    const Module *module = t->flow->module;
    Position position = module->positions.items[t->address];
    t->is_placed = true;
    buffer_printf(t->out, "%*s/* ", 4 * t->indent, "");
    if (position.line) buffer_printf(t->out, "%u:%u ", position.line, position.column);
    Opcode opcode = module->code.items[t->address].opcode;
    if (strchr(opcode_info[opcode].operands, OPERAND_TEXT))
        buffer_append(t->out, slice_of(opcode_info[opcode].name));
    else
        listing_append_instruction(t->out, module, t->address, true);
    buffer_printf(t->out, " */\n");
}

static void write_line(Translator *t, const char *before, const char *format, va_list arguments,
                       const char *after) {
    if (!t->out) return;
    if (!t->is_placed) place_instruction(t);
    buffer_printf(t->out, "%*s%s", 4 * t->indent, "", before);
    buffer_vprintf(t->out, format, arguments);
    buffer_printf(t->out, "%s\n", after);
}

#define WRITE_LINE(before, after)                    \
    va_list arguments;                               \
    va_start(arguments, format);                     \
    write_line(t, before, format, arguments, after); \
    va_end(arguments)

void say(Translator *t, const char *format, ...) {
    WRITE_LINE("", "");
}

void open_brace(Translator *t, const char *format, ...) {
    WRITE_LINE("", " {");
    t->indent++;
}

void close_brace(Translator *t) {
    t->indent--;
    say(t, "}");
}

Name name_of(Operand operand) {
    Name name;
    if (operand.type == IS_CONSTANT)
        snprintf(name.text, sizeof name.text, "small(%lld)", (long long)small_integer(operand.least));
    else
        snprintf(name.text, sizeof name.text, "%c%u", operand.type == IS_REAL ? 'x' : 'v', operand.variable);
    return name;
}

Operand constant(Value value) {
    return (Operand){IS_CONSTANT, .least = value, .most = value};
}

static Operand fresh(Translator *t, OperandType type) {
    return within((Operand){type, .variable = ++t->variables}, ANY_INTERVAL);
}

Operand declare(Translator *t, OperandType type) {
    Operand operand = fresh(t, type);
    say(t, "%s %s;", type == IS_REAL ? "double" : "Value", NAME(operand));
    return operand;
}

Operand define(Translator *t, OperandType type, const char *format, ...) {
    Operand operand = fresh(t, type);
    char before[2 * sizeof(Name)];
    snprintf(before, sizeof before, "%s %s = ", type == IS_REAL ? "double" : "Value", NAME(operand));
    WRITE_LINE(before, ";");
    return operand;
}

void checkpoint_at(Translator *t, uint32_t address) {
    t->checkpoint = (Checkpoint){t->state, address, .label = ++t->labels};
}

static void append_word(Buffer *out, Operand operand) {
    buffer_printf(out, operand.type == IS_REAL ? "m.box_real(%s)" : "%s", NAME(operand));
}

static void append_leaving(Buffer *out, const Translator *t, const State *state, uint32_t address,
                           const char *how) {
    if (t->procedure) buffer_printf(out, "m.unwind(%u, %d", address, state->count);
    for (int i = 0; i < state->count; i++) {
        if (!t->procedure && state->values[i].slot && state->values[i].slot == state->taken - i) continue;
        buffer_printf(out, t->procedure ? ", " : "sp[%d] = ", i - state->taken);
        append_word(out, state->values[i]);
        if (!t->procedure) buffer_printf(out, "; ");
    }
    if (t->procedure)
        buffer_printf(out, "); return UNWINDING;");
    else
        buffer_printf(out, "return leave(sp + %d, %u, %s);", state->count - state->taken, address, how);
}

void leave_at(Translator *t, uint32_t address, const char *how) {
    Buffer text = {0};
    if (t->out) append_leaving(&text, t, &t->state, address, how);
    say(t, "%s", buffer_string(&text));
    VECTOR_FREE(text);
}

void give_up(Translator *t) {
    State state = t->state;
    t->state = t->checkpoint.state;
    leave_at(t, t->checkpoint.address, "LEFT_TO_STEP");
    t->state = state;
}

/* The exit is written at the end of the block, so a checkpoint must hold no variable from inside braces. */
void leave_if(Translator *t, const char *format, ...) {
    Checkpoint *checkpoint = &t->checkpoint;
    if (!t->out) return;
    char after[32];
    snprintf(after, sizeof after, ")) goto exit%u;", checkpoint->label);
    WRITE_LINE("if (UNLIKELY(", after);
    if (checkpoint->is_written) return;
    checkpoint->is_written = true;
    buffer_printf(&t->exits, "    exit%u: ", checkpoint->label);
    append_leaving(&t->exits, t, &checkpoint->state, checkpoint->address, "LEFT_TO_STEP");
    VECTOR_PUSH(t->exits, '\n');
}

Operand checked_small(Translator *t, Operand word) {
    leave_if(t, "!is_small(%s)", NAME(word));
    word.type = IS_SMALL;
    return word;
}

Operand as_small(Translator *t, Operand operand) {
    if (operand.type != IS_REAL) return operand;
    leave_if(t, "!is_whole(%s)", NAME(operand));
    return define(t, IS_SMALL, "small((int64_t)%s)", NAME(operand));
}

Operand as_real(Translator *t, Operand operand) {
    if (operand.type == IS_REAL) return operand;
    if (operand.type != IS_CONSTANT || !is_exact_as_real(operand.least))
        leave_if(t, "!is_exact_as_real(%s)", NAME(operand));
    return define(t, IS_REAL, "(double)small_integer(%s)", NAME(operand));
}

Operand as_word(Translator *t, Operand operand) {
    if (operand.type != IS_REAL) return operand;
    Operand word = declare(t, IS_WORD);
    leave_if(t, "!real_as_word(%s, &%s)", NAME(operand), NAME(word));
    return word;
}

void require_depth(Translator *t, int64_t depth) {
    State *state = &t->state;
    if (depth <= known_depth(state)) return;
    int64_t in_memory = depth - state->count + state->taken;
    leave_if(t, "sp - m.base < %lld", (long long)in_memory);
    state->proven = (int)MIN(in_memory, MOST_HELD + state->taken);
}

void hold(Translator *t, int count, unsigned reals) {
    State *state = &t->state;
    require_depth(t, count);
    while (state->count < count) {
        int slot = ++state->taken;
        Operand operand = define(t, IS_WORD, "sp[-%d]", slot), word = operand;
        if (reals >> state->count & 1) {
            operand = declare(t, IS_REAL);
            leave_if(t, "!word_as_real(%s, &%s)", NAME(word), NAME(operand));
        } else {
            operand = checked_small(t, word);
        }
        operand.slot = slot;
        memmove(state->values + 1, state->values, (size_t)state->count++ * sizeof(Operand));
        state->values[0] = operand;
    }
}

void push(Translator *t, Operand operand) {
    t->state.values[t->state.count++] = operand;
}

Operand pop(Translator *t) {
    hold(t, 1, 0);
    return t->state.values[--t->state.count];
}

void spill(Translator *t, int kept) {
    State *state = &t->state;
    int count = state->count - kept, growth = count - state->taken;
    for (int i = 0; i < count; i++)
        if (!state->values[i].slot || state->values[i].slot != state->taken - i)
            state->values[i] = as_word(t, state->values[i]);
    if (growth > 0) leave_if(t, "sp > m.limit");
    for (int i = 0; i < count; i++)
        if (!state->values[i].slot || state->values[i].slot != state->taken - i)
            say(t, "sp[%d] = %s;", i - state->taken, NAME(state->values[i]));
    if (growth) say(t, "sp += %d;", growth);
    for (int i = 0; i < kept; i++) {
        state->values[i] = state->values[count + i];
        state->values[i].slot = 0;
    }
    state->count = kept;
    state->proven += growth;
    state->taken = 0;
}
