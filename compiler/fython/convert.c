#include "common/numbers/numeral.h"
#include "compiler/fython/fython.h"

static void write_mnemonic(const FythonInstruction *instruction, Buffer *out) {
    buffer_append(out, slice_of(fython_spellings[instruction->command].name));
    if (fython_has_parameter(instruction->command)) {
        VECTOR_PUSH(*out, ' ');
        numeral_append(out, instruction->parameter);
    }
    VECTOR_PUSH(*out, '\n');
}

static void write_deltas(const FythonProgram *program, Buffer *out) {
    Deltas deltas = {0};
    VECTOR_EACH(instruction, *program) {
        fython_spell(instruction, &deltas);
        VECTOR_EACH(delta, deltas) buffer_printf(out, "%d\t%d\n", delta->indent, delta->words);
    }
    VECTOR_FREE(deltas);
}

void fython_convert(Job *job, int form, Buffer *out) {
    FythonProgram program = {0};
    fython_parse(job, &program);
    if (dialect_division(&job->dialect, ROUND_EUCLID) == ROUND_EUCLID)
        job->dialect.given &= ~(1U << DIALECT_DIVISION);
    if (!dialect_choice(&job->dialect, DIALECT_FORMAT, 0)) job->dialect.given &= ~(1U << DIALECT_FORMAT);
    if (form == FORM_PYTHON) fython_write_python(&program, job->dialect.seed, out);
    if (form == FORM_DELTAS) write_deltas(&program, out);
    for (size_t i = 0; form == FORM_MNEMONICS && i < program.count; i++)
        write_mnemonic(&program.items[i], out);
    VECTOR_FREE(program);
}
