#include "tests/support/machine_programs.h"

#include "common/base/random.h"

enum { REGISTERS = 6, MEMORY = 8, PASSES = 300, COUNTER = -100 };

typedef struct {
    Buffer *text;
    Random random;
    int modulus, labels;
    bool is_bounded; /* Otherwise register 0 is a pointer that is never reduced. */
} Writer;

static int any_below(Writer *writer, int count) {
    return (int)random_up_to(&writer->random, (uint64_t)count - 1);
}

/* The end of the input reads as -1, which the bounds leave out. That becomes a value, an address among the
 * registers, or one far outside the memory. */
static void write_breach(Writer *writer) {
    static const int factors[] = {1, 3, 4, 5, 6, 7, 8, 30};
    int label = writer->labels++, factor = factors[any_below(writer, COUNT_OF(factors))],
        reg = 1 + any_below(writer, REGISTERS - 1);
    buffer_printf(writer->text, "push %d\nload\npush %d\nsub\njump_if_not_zero l%d\n", COUNTER,
                  1 + any_below(writer, PASSES / 3), label);
    buffer_printf(writer->text, "skip%d: read_char\njump_if_negative at%d\njump skip%d\nat%d: ", label, label,
                  label, label);
    switch (any_below(writer, writer->is_bounded ? 4 : 5)) {
    case 0: buffer_printf(writer->text, "push %d\nread_char\nstore\n", reg); break;
    case 1:
        buffer_printf(
            writer->text,
            "push %d\nload\npush %d\nadd\ndup\nread_char\npush 2000\nmod_trunc\npush %d\nmul\nstore\n", reg,
            MEMORY, factor);
        buffer_printf(writer->text, "load\npush 7\nmod_floor\nwrite_number\n");
        break;
    case 2:
        buffer_printf(writer->text, "read_char\npush %d\nmul\npush %d\nadd\npush 77\nstore\n", factor % 30,
                      MEMORY);
        break;
    case 3:
        buffer_printf(writer->text,
                      "read_char\npush 2000\nmod_trunc\npush %d\nmul\npush %d\nadd\nload\nwrite_number\n",
                      factor * (factor > MEMORY ? 50 : 1), MEMORY);
        break;
    default: buffer_printf(writer->text, "push 0\npush %d\nstore\n", -MEMORY + any_below(writer, REGISTERS));
    }
    buffer_printf(writer->text, "l%d:\n", label);
}

static void write_statement(Writer *writer) {
    Buffer *text = writer->text;
    int to = 1 + any_below(writer, REGISTERS - 1), from = any_below(writer, REGISTERS),
        label = writer->labels++;
    switch (any_below(writer, 8)) {
    case 0:
        buffer_printf(text, "push %d\npush %d\nload\npush %d\nadd\nload\nstore\n", to, from, MEMORY);
        break;
    case 1:
        buffer_printf(text, "push %d\nload\npush %d\nadd\npush %d\nload\nstore\n", from, MEMORY, to);
        break;
    case 2:
        buffer_printf(text,
                      "push %d\npush %d\nload\npush %d\nload\nsub\njump_if_negative t%d\npush 0\njump "
                      "j%d\nt%d: push 1\nj%d: store\n",
                      to, to, from, label, label, label, label);
        break;
    case 3:
        buffer_printf(text, "push %d\nload\njump_if_zero j%d\npush %d\nload\nwrite_number\nj%d:\n", from,
                      label, to, label);
        break;
    case 4:
        if (writer->is_bounded) break;
        buffer_printf(text, "push 0\npush 0\nload\npush 1\nadd\nstore\n");
        break;
    default:
        buffer_printf(
            text, "push %d\npush %d\nload\npush %d\nload\nadd\npush %d\nadd\npush %d\nmod_%s\nstore\n", to,
            to, from, any_below(writer, 1000), writer->modulus, any_below(writer, 2) ? "floor" : "trunc");
    }
}

void generate_machine_program(uint64_t seed, Buffer *text) {
    static const int moduli[] = {97, 5000, 1 << 16, 1 << 20};
    Writer writer = {text, {seed}, moduli[seed % COUNT_OF(moduli)], .is_bounded = seed % 3};
    buffer_printf(text, "push %d\npush %d\nstore\ntop:\n", COUNTER, PASSES);
    for (int i = 0; i < 80; i++) (i % 30 == 10 ? write_breach : write_statement)(&writer);
    buffer_printf(text, "push %d\npush %d\nload\npush 1\nsub\nstore\npush %d\nload\njump_if_not_zero top\n",
                  COUNTER, COUNTER, COUNTER);
    for (int cell = 0; cell < 2 * MEMORY; cell++) buffer_printf(text, "push %d\nload\nwrite_number\n", cell);
}
