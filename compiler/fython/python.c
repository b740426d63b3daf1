/* Hides a program in Python. First each line gets a level and a number of words, with extra lines that
 * mean nothing to Fython wherever either would drift out of range. Then each line is filled with code of
 * that shape. Everything is inside functions that nothing calls, so running the file does nothing. */
#include "compiler/fython/fython.h"

enum { FEWEST_WORDS = 2, MOST_WORDS = 12, DEEPEST = 4, LINES_IN_FUNCTION = 16 };

typedef struct {
    int level, words;
} Line;

typedef struct {
    VECTOR(Line) lines;
    size_t function_start;
} Layout;

static void add_line(Layout *layout, int level, int words) {
    if (level == 0) layout->function_start = layout->lines.count;
    VECTOR_PUSH(layout->lines, (Line){level, words});
}

static bool words_fit(int words) {
    return words >= FEWEST_WORDS && words <= MOST_WORDS;
}

/* An indent with the same number of words is a NOP, and so is any dedent of two levels or more. */
static void make_room(Layout *layout, Delta delta) {
    Line last = VECTOR_LAST(layout->lines);
    bool long_function = layout->lines.count - layout->function_start > LINES_IN_FUNCTION && last.level >= 2;
    if (long_function || last.level + delta.indent > DEEPEST || !words_fit(last.words + delta.words)) {
        for (; last.level < 2; last.level++) add_line(layout, last.level + 1, last.words);
        int level = long_function || last.level == 2 ? 0 : 1;
        last = (Line){level, MAX(FEWEST_WORDS + 1 - MIN(delta.words, 0), level ? 0 : 3)};
        add_line(layout, last.level, last.words);
    }
    for (; last.level + delta.indent < 1; last.level++) add_line(layout, last.level + 1, last.words);
}

static void lay_out(Layout *layout, const FythonProgram *program) {
    Deltas deltas = {0};
    add_line(layout, 0, 4);
    VECTOR_EACH(instruction, *program) {
        fython_spell(instruction, &deltas);
        make_room(layout, deltas.items[0]);
        VECTOR_EACH(delta, deltas) {
            Line last = VECTOR_LAST(layout->lines);
            /* A digit can also be written as ten less. */
            int words = last.words + delta->words;
            add_line(layout, last.level + delta->indent, words > MOST_WORDS ? words - 10 : words);
        }
    }
    if (layout->lines.count == 1) add_line(layout, 1, 4);
    VECTOR_FREE(deltas);
}

static const char *const variables[] = {"total",  "count", "index",  "limit",  "width", "height",
                                        "offset", "score", "margin", "weight", "depth", "step"};
static const char *const collections[] = {"items", "rows", "values", "samples", "records"};
static const char *const verbs[] = {"update", "measure", "balance", "collect",
                                    "adjust", "merge",   "scan",    "rank"};
static const char *const operators[] = {"+", "-", "*", "+", "//", "%"};
static const char *const comparisons[] = {"<", ">", "<=", ">=", "==", "!="};
static const char *const assignments[] = {"=", "=", "+=", "-="};

#define ANY(random, words) ((words)[random_up_to(random, COUNT_OF(words) - 1)])

static void write_operand(Buffer *out, Random *random) {
    uint64_t kind = random_up_to(random, 7);
    if (kind == 0)
        buffer_printf(out, "%d", 2 + (int)random_up_to(random, 10));
    else
        buffer_printf(out, kind == 1 ? "len(%s)" : "%s",
                      kind == 1 ? ANY(random, collections) : ANY(random, variables));
}

static void write_expression(Buffer *out, Random *random, int words) {
    if (words % 2 == 0) {
        buffer_printf(out, "%s", random_up_to(random, 1) ? "max" : "min");
        buffer_printf(out, "(%s, ", ANY(random, variables));
        write_expression(out, random, words - 1);
        VECTOR_PUSH(*out, ')');
        return;
    }
    buffer_printf(out, "%s", ANY(random, variables));
    for (; words > 1; words -= 2) {
        buffer_printf(out, " %s ", ANY(random, operators));
        write_operand(out, random);
    }
}

static void write_definition(Buffer *out, Random *random, int words, size_t number) {
    buffer_printf(out, "%sdef %s", number > 1 ? "\n\n" : "", ANY(random, verbs));
    buffer_printf(out, "_%s_%zu(", ANY(random, collections), number);
    size_t first = (size_t)random_up_to(random, COUNT_OF(variables) - 1);
    for (int i = 1; i < words; i++)
        buffer_printf(out, "%s%s", variables[(first + (size_t)i) % COUNT_OF(variables)],
                      i + 1 < words ? ", " : "):");
}

static void write_opener(Buffer *out, Random *random, int words) {
    if (words < 4) {
        buffer_printf(out, words == 2 ? "if %s:" : "if not %s:", ANY(random, collections));
        return;
    }
    uint64_t kind = random_up_to(random, 3);
    buffer_printf(out, "%s %s ", kind == 0 ? "for" : kind == 1 ? "while" : "if", ANY(random, variables));
    buffer_printf(out, kind == 0 ? "in range(" : "%s ", ANY(random, comparisons));
    write_expression(out, random, words - 3);
    buffer_printf(out, kind == 0 ? "):" : ":");
}

static void write_statement(Buffer *out, Random *random, int words, bool ends_function) {
    if (ends_function) {
        buffer_printf(out, "return ");
        write_expression(out, random, words - 1);
    } else if (words == 2 || random_up_to(random, 5) == 0) {
        buffer_printf(out, "%s.append(", ANY(random, collections));
        write_expression(out, random, words);
        VECTOR_PUSH(*out, ')');
    } else {
        buffer_printf(out, "%s ", ANY(random, variables));
        buffer_printf(out, "%s ", ANY(random, assignments));
        write_expression(out, random, words - 2);
    }
}

void fython_write_python(const FythonProgram *program, uint64_t seed, Buffer *out) {
    Layout layout = {0};
    lay_out(&layout, program);
    Random random = {seed};
    size_t functions = 0;
    VECTOR_EACH(line, layout.lines) {
        int next_level = line == &VECTOR_LAST(layout.lines) ? 0 : line[1].level;
        buffer_repeat(out, ' ', 4 * (size_t)line->level);
        if (line->level == 0)
            write_definition(out, &random, line->words, ++functions);
        else if (next_level > line->level)
            write_opener(out, &random, line->words);
        else
            write_statement(out, &random, line->words, next_level == 0);
        VECTOR_PUSH(*out, '\n');
    }
    VECTOR_FREE(layout.lines);
}
