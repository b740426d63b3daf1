/* Where FFLT's and Whitespace's rules differ, writes code that keeps the source's, so that the result is
 * right in other interpreters too. Assembly only shows a program, so it keeps the tokens and takes an option
 * instead. */
#include "compiler/fflt/fflt.h"

/* The labels of the two procedures that divide. */
enum { REMAINDER, NEGATIVE, TOO_HIGH, SUBTRACT, ADD, DONE, QUOTIENT, OWN_LABELS };

typedef struct {
    FfltProgram *program;
    uint32_t labels[OWN_LABELS];
    bool calls_quotient;
} Adapter;

static void add(Adapter *adapter, FfltCommand command, int operand) {
    VECTOR_PUSH(adapter->program->code,
                (FfltInstruction){command, fflt_has_label(command) ? adapter->labels[operand] : NONE,
                                  .number = small(operand)});
}

/* The smallest numbers that the program does not use. */
static void choose_labels(Adapter *adapter) {
    Buffer tokens = {0};
    for (int64_t number = 1, chosen = 0; chosen < OWN_LABELS; number++, tokens.count = 0) {
        fflt_append_bits(&tokens, small(number));
        if (names_find(&adapter->program->labels, buffer_slice(&tokens)) == NONE)
            adapter->labels[chosen++] = fflt_intern_label(adapter->program, buffer_slice(&tokens));
    }
    VECTOR_FREE(tokens);
}

/* It takes the interpreter's own remainder r, however that rounds, and moves it by |b| if its sign is wrong.
 */
static void add_remainder(Adapter *adapter, Rounding rounding) {
    int signed_like = rounding == ROUND_FLOOR ? 1 : 2; /* The depth of b or a, beneath r. */
    const struct {
        FfltCommand command;
        int operand;
        bool is_signed; /* A Euclidean remainder is never negative, so it needs none of these. */
    } steps[] = {
        {FFLT_MARK, REMAINDER, false},  {FFLT_COPY, 1, false},
        {FFLT_COPY, 1, false},          {FFLT_MODULO, 0, false},
        {FFLT_DUPLICATE, 0, false},     {FFLT_JUMP_IF_ZERO, DONE, false},
        {FFLT_DUPLICATE, 0, false},     {FFLT_JUMP_IF_NEGATIVE, NEGATIVE, false},
        {FFLT_COPY, signed_like, true}, {FFLT_JUMP_IF_NEGATIVE, TOO_HIGH, true},
        {FFLT_JUMP, DONE, false},       {FFLT_MARK, NEGATIVE, false},
        {FFLT_COPY, signed_like, true}, {FFLT_JUMP_IF_NEGATIVE, DONE, true},
        {FFLT_COPY, 1, false},          {FFLT_JUMP_IF_NEGATIVE, SUBTRACT, false},
        {FFLT_JUMP, ADD, false},        {FFLT_MARK, TOO_HIGH, true},
        {FFLT_COPY, 1, true},           {FFLT_JUMP_IF_NEGATIVE, ADD, true},
        {FFLT_MARK, SUBTRACT, false},   {FFLT_COPY, 1, false},
        {FFLT_SUBTRACT, 0, false},      {FFLT_JUMP, DONE, false},
        {FFLT_MARK, ADD, false},        {FFLT_COPY, 1, false},
        {FFLT_ADD, 0, false},           {FFLT_MARK, DONE, false},
        {FFLT_SLIDE, 2, false},         {FFLT_RETURN, 0, false},
    };
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        if (!steps[i].is_signed || rounding != ROUND_EUCLID) add(adapter, steps[i].command, steps[i].operand);
}

/* (a - r) / b is exact, so it needs no rounding. */
static void add_quotient(Adapter *adapter) {
    static const int steps[][2] = {{FFLT_MARK, QUOTIENT},  {FFLT_COPY, 1}, {FFLT_COPY, 1},
                                   {FFLT_CALL, REMAINDER}, {FFLT_COPY, 2}, {FFLT_SWAP},
                                   {FFLT_SUBTRACT},        {FFLT_SWAP},    {FFLT_DIVIDE},
                                   {FFLT_SLIDE, 1},        {FFLT_RETURN}};
    for (size_t i = 0; i < COUNT_OF(steps); i++) add(adapter, (FfltCommand)steps[i][0], steps[i][1]);
}

static bool has_command(const FfltProgram *program, FfltCommand command) {
    VECTOR_EACH(instruction, program->code) {
        if (instruction->command == command) return true;
    }
    return false;
}

static void need_option(Dialect *dialect, DialectOption option, unsigned choice) {
    dialect->given |= 1U << option;
    dialect->values[option] = small(choice);
}

void fflt_adapt(Job *job, FfltProgram *program, int form) {
    Dialect *dialect = &job->dialect;
    int from = job->language->form;
    Rounding rounding = dialect_division(dialect, fflt_usual_division(from));
    bool clamps = fflt_clamps(dialect, from), rounds_alike = rounding == fflt_usual_division(form);
    bool keeps_tokens = form == FORM_ASSEMBLY || (rounds_alike && dialect_has(dialect, DIALECT_DIVISION));
    bool keeps_slides = keeps_tokens || (from == form && dialect_has(dialect, DIALECT_SLIDE));
    bool divides = !rounds_alike && (has_command(program, FFLT_DIVIDE) || has_command(program, FFLT_MODULO));
    bool replaces_division = divides && !keeps_tokens;
    /* Otherwise what never counts is left out: the other language would make something else of it. */
    bool is_same = fflt_share_rules(from, form), keeps_all = is_same && !dialect->strips;
    dialect->given &= (dialect_eof(dialect) == EOF_IS_ERROR ? 0 : 1U << DIALECT_EOF) | 1U << DIALECT_BYTES;
    if (divides && keeps_tokens) need_option(dialect, DIALECT_DIVISION, rounding);

    int64_t *depths =
        clamps != (form != FORM_FFLT) && has_command(program, FFLT_SLIDE) ? fflt_least_depths(program) : NULL;
    Adapter adapter = {.program = program};
    __typeof__(program->code) code = program->code;
    memset(&program->code, 0, sizeof code);
    if (replaces_division) choose_labels(&adapter);
    for (uint32_t at = 0; at < code.count; at++) {
        FfltInstruction instruction = code.items[at];
        FfltCommand command = instruction.command;
        if (command == FFLT_SLIDE && depths && instruction.number &&
            index_of(instruction.number, 0) >= (uint64_t)depths[at]) {
            /* A copy fails where a strict slide would, but no code can learn the depth in order to clamp. */
            if (clamps || keeps_slides) {
                need_option(dialect, DIALECT_SLIDE, clamps);
            } else {
                VECTOR_PUSH(program->code, (FfltInstruction){FFLT_COPY, NONE, .number = instruction.number});
                add(&adapter, FFLT_DISCARD, 0);
            }
        }
        if (replaces_division && (command == FFLT_DIVIDE || command == FFLT_MODULO)) {
            add(&adapter, FFLT_CALL, command == FFLT_DIVIDE ? QUOTIENT : REMAINDER);
            adapter.calls_quotient |= command == FFLT_DIVIDE;
        } else if (command == FFLT_INVALID && (!is_same || replaces_division)) {
            if (program->invalid_is_reachable) add(&adapter, FFLT_COPY, -1); /* An error in both languages. */
        } else if (command != FFLT_MARK || keeps_all || program->marks.items[instruction.label] == at) {
            VECTOR_PUSH(program->code, instruction);
        }
    }
    if (fflt_can_run_off(program) && (replaces_division || (program->lacks_end && form != FORM_ASSEMBLY)))
        add(&adapter, FFLT_END, 0);
    if (replaces_division) add_remainder(&adapter, rounding);
    if (adapter.calls_quotient) add_quotient(&adapter);
    VECTOR_FREE(code);
    memory_free(depths);
}
