/* Writes a program in any form: as Whitespace, or an instruction to a line. */
#include <stdlib.h>

#include "common/numbers/numeral.h"
#include "compiler/fflt/fflt.h"

typedef struct {
    uint32_t label, uses, definitions, first_use;
    uint32_t rank; /* Among all spellings, from the empty one. The commonest label has the lowest. */
} LabelFacts;

typedef struct {
    Buffer *out;
    const FfltProgram *program;
    int form;
    bool strips, renumbers, has_same_rules;
    LabelFacts *labels;
    Buffer operand;
} Writer;

static int by_uses(const void *a, const void *b) {
    const LabelFacts *x = a, *y = b;
    if (x->uses != y->uses) return x->uses > y->uses ? -1 : 1;
    return (x->first_use > y->first_use) - (x->first_use < y->first_use);
}

static void survey_labels(Writer *writer) {
    size_t count = writer->program->marks.count;
    LabelFacts *labels = writer->labels = memory_allocate(count, sizeof *labels);
    for (uint32_t at = (uint32_t)writer->program->code.count; at-- > 0;) {
        const FfltInstruction *instruction = &writer->program->code.items[at];
        if (!fflt_has_label(instruction->command)) continue;
        LabelFacts *facts = &labels[instruction->label];
        *facts = (LabelFacts){instruction->label, facts->uses + 1,
                              facts->definitions + (instruction->command == FFLT_MARK), .first_use = at};
    }
    if (!writer->strips) return;
    LabelFacts *sorted = memcpy(memory_allocate(count, sizeof *labels), labels, count * sizeof *labels);
    qsort(sorted, count, sizeof *sorted, by_uses);
    /* FFLT's original interpreter refuses the empty label, so it is used only if the source relied on it. */
    bool skips_empty =
        writer->form == FORM_FFLT &&
        (!writer->has_same_rules || names_find(&writer->program->labels, slice_of("")) == NONE);
    for (uint32_t i = 0; i < count && sorted[i].uses; i++) labels[sorted[i].label].rank = i + skips_empty;
    memory_free(sorted);
}

/* FFLT's original interpreter tells f from F. */
static void append_shortest_label(Writer *writer, uint32_t rank) {
    uint32_t letters = writer->form == FORM_FFLT ? 4 : 2;
    for (; rank--; rank /= letters) VECTOR_PUSH(writer->operand, "FLfl"[rank % letters]);
}

/* In F and L, without the closing T. */
static Slice spell_operand(Writer *writer, const FfltInstruction *instruction) {
    const FfltProgram *program = writer->program;
    bool is_label = fflt_has_label(instruction->command);
    if (is_label && !writer->renumbers) return names_spelling(&program->labels, instruction->label);
    writer->operand.count = 0;
    if (is_label && writer->strips) {
        append_shortest_label(writer, writer->labels[instruction->label].rank);
        return buffer_slice(&writer->operand);
    }
    if (!is_label) VECTOR_PUSH(writer->operand, number_sign(instruction->number) < 0 ? 'L' : 'F');
    /* Only Whitespace's original interpreter reads a bare sign as 0. */
    if (instruction->number || !writer->strips || writer->form == FORM_FFLT)
        fflt_append_bits(&writer->operand, is_label ? small(instruction->label) : instruction->number);
    if (is_label || instruction->label == NONE) return buffer_slice(&writer->operand);
    Slice odd = names_spelling(&program->odd_numbers, instruction->label);
    bool keeps_odd = !writer->strips || (writer->has_same_rules && odd.length < writer->operand.count);
    return keeps_odd ? odd : buffer_slice(&writer->operand);
}

static void append_tokens(Buffer *out, Slice tokens, const char *letters) {
    for (size_t i = 0; i < tokens.length; i++) {
        char token = tokens.bytes[i];
        VECTOR_PUSH(*out, letters ? letters[token == 'F' ? 0 : token == 'L' ? 1 : 2] : token);
    }
}

static void write_tokens(Writer *writer, const FfltInstruction *instruction) {
    static const char *const alphabets[] = {[FORM_WHITESPACE] = " \t\n", [FORM_LETTERS] = "STL"};
    const char *letters = alphabets[writer->form];
    bool has_layout = writer->form == FORM_LETTERS || (writer->form == FORM_FFLT && !writer->strips);
    FfltCommand command = instruction->command;
    append_tokens(writer->out,
                  command == FFLT_INVALID ? buffer_slice(&writer->program->tail)
                                          : slice_of(fflt_spellings[command]),
                  letters);
    if (fflt_has_number(command) || fflt_has_label(command)) {
        if (has_layout) VECTOR_PUSH(*writer->out, ' ');
        append_tokens(writer->out, spell_operand(writer, instruction), letters);
        append_tokens(writer->out, slice_of("T"), letters);
    }
    if (has_layout) VECTOR_PUSH(*writer->out, '\n');
}

static void write_number(Writer *writer, const FfltInstruction *instruction) {
    Buffer *out = writer->out;
    if (instruction->label != NONE && !writer->strips) {
        Slice tokens = spell_operand(writer, instruction);
        buffer_printf(out, !tokens.length ? "%%" : *tokens.bytes == 'L' ? "%%-" : "%%+");
        append_tokens(out, slice_from(tokens, MIN(tokens.length, 1)), "01");
        buffer_printf(out, " ; ");
    }
    numeral_append(out, instruction->number);
}

static void write_assembly(Writer *writer, const FfltInstruction *instruction) {
    Buffer *out = writer->out;
    FfltCommand command = instruction->command;
    if (command == FFLT_INVALID) {
        buffer_printf(out, "    tail \"");
        append_tokens(out, buffer_slice(&writer->program->tail), "STL");
        buffer_printf(out, "\"\n");
        return;
    }
    if (command != FFLT_MARK)
        buffer_printf(out, command < FFLT_RETURN ? "    %s " : "    %s", fflt_mnemonics[command]);
    if (fflt_has_number(command)) write_number(writer, instruction);
    if (fflt_has_label(command)) {
        bool is_sound = writer->labels[instruction->label].definitions == 1;
        fflt_append_label(out, spell_operand(writer, instruction), is_sound ? LABEL_PLAIN : LABEL_SPELT);
    }
    buffer_printf(out, command == FFLT_MARK ? ":\n" : "\n");
}

void fflt_convert(Job *job, int form, Buffer *out) {
    FfltProgram program = {0};
    fflt_parse(job, &program);
    if (!job->source.errors) fflt_adapt(job, &program, form);
    if (!job->source.errors && job->dialect.strips) fflt_shorten(&program);
    Writer writer = {out, &program, form, job->dialect.strips,
                     .has_same_rules = fflt_share_rules(job->language->form, form)};

    /* Whitespace has no case to tell fL from FL, so such labels are numbered instead. */
    Slice spellings = buffer_slice(&program.labels.spellings);
    writer.renumbers =
        job->dialect.strips ||
        (form != FORM_FFLT && MIN(slice_find(spellings, 'f'), slice_find(spellings, 'l')) < spellings.length);
    survey_labels(&writer);
    for (size_t at = 0; at < program.code.count && !job->source.errors; at++)
        (form == FORM_ASSEMBLY ? write_assembly : write_tokens)(&writer, &program.code.items[at]);
    /* An empty tail keeps the assembler from adding an `end`. */
    bool has_tail = program.code.count && VECTOR_LAST(program.code).command == FFLT_INVALID;
    if (form == FORM_ASSEMBLY && !program.lacks_end && !has_tail && fflt_can_run_off(&program))
        buffer_printf(out, "    tail \"\"\n");
    memory_free(writer.labels);
    VECTOR_FREE(writer.operand);
    fflt_free(&program);
}
