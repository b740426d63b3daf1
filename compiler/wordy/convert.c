/* Writes a program as pseudo-code, a statement to a line, or as prose. */
#include "common/numbers/numeral.h"
#include "compiler/wordy/shape.h"

/* A sentence for n has at least n words, so larger numbers are built from digits in this base. */
enum { LARGEST_PLAIN = 24, BASE = 12, LINE_WIDTH = 78, SENTENCES_IN_PARAGRAPH = 7 };

static void write_pseudo_code(const Tokens *tokens, Buffer *out) {
    size_t owed = 0;
    VECTOR_EACH(token, *tokens) {
        /* A file is taken for pseudo-code only if it starts with a name. */
        if (token->command == WORDY_NUMBER && (token == tokens->items || token[-1].command != WORDY_LITERAL))
            buffer_printf(out, "LITERAL ");
        if (token->command == WORDY_NUMBER) numeral_append(out, token->number);
        buffer_append(out, slice_of(wordy_spellings[token->command].name));
        owed = MAX(owed, 1) - 1 + (size_t)wordy_spellings[token->command].arity;
        VECTOR_PUSH(*out, owed && token != &VECTOR_LAST(*tokens) ? ' ' : '\n');
    }
}

typedef struct {
    Buffer *out;
    Random random;
    Buffer sentence;
    size_t column, sentences;
} Writer;

static void write_wrapped(Writer *writer, Sentence sentence) {
    if (writer->sentences && writer->sentences % SENTENCES_IN_PARAGRAPH == 0) {
        buffer_printf(writer->out, "\n\n");
        writer->column = 0;
    }
    writer->sentences++;
    writer->sentence.count = 0;
    wordy_write_sentence(&writer->sentence, sentence, &writer->random);
    for (Slice rest = buffer_slice(&writer->sentence); rest.length;) {
        Slice word = slice_range(rest, 0, slice_find(rest, ' '));
        rest = slice_from(rest, MIN(word.length + 1, rest.length));
        bool fits = writer->column + 1 + word.length <= LINE_WIDTH;
        if (writer->column) VECTOR_PUSH(*writer->out, fits ? ' ' : '\n');
        writer->column = (fits && writer->column ? writer->column + 1 : 0) + word.length;
        buffer_append(writer->out, word);
    }
}

static void write_command(Writer *writer, WordyCommand command) {
    const WordySpelling *spelling = &wordy_spellings[command];
    /* Any multiple of a ratio will do, and one word alone is not much of a sentence. */
    int times = spelling->above + spelling->below > 3 ? 1 : 1 + (int)random_up_to(&writer->random, 1);
    write_wrapped(writer, (Sentence){spelling->above * times, spelling->below * times, .level = 0});
}

static void write_digit(Writer *writer, int digit) {
    write_command(writer, WORDY_LITERAL);
    int pairs = 1 + (int)random_up_to(&writer->random, 1) + (digit < 2);
    write_wrapped(writer, (Sentence){pairs, pairs, digit, .exact = true});
}

/* By Horner's rule, whose operators all come first in prefix order. */
static void write_number(Writer *writer, Value number) {
    if (number >= 0 && number <= small(LARGEST_PLAIN) && is_small(number)) {
        write_digit(writer, (int)small_integer(number));
        return;
    }
    Buffer text = {0};
    numeral_append_in_base(&text, number, BASE);
    Slice digits = slice_from(buffer_slice(&text), *text.items == '-');
    if (*text.items == '-') {
        write_command(writer, WORDY_SUBTRACT);
        write_command(writer, WORDY_NOP);
    }
    for (size_t i = digits.length - 1; i > 0; i--) {
        if (digits.bytes[i] != '0') write_command(writer, WORDY_ADD);
        write_command(writer, WORDY_MULTIPLY);
    }
    for (size_t i = 0; i < digits.length; i++) {
        if (i) write_digit(writer, BASE);
        if (digits.bytes[i] != '0') write_digit(writer, numeral_digit_value(digits.bytes[i]));
    }
    VECTOR_FREE(text);
}

static void write_prose(const Tokens *tokens, uint64_t seed, Buffer *out) {
    Writer writer = {out, {seed}, .sentence = {0}};
    VECTOR_EACH(token, *tokens) {
        if (token->command == WORDY_NUMBER)
            write_number(&writer, token->number);
        else if (token->command != WORDY_LITERAL || token == &VECTOR_LAST(*tokens))
            write_command(&writer, token->command);
    }
    if (writer.sentences) VECTOR_PUSH(*out, '\n');
    VECTOR_FREE(writer.sentence);
}

void wordy_convert(Job *job, int form, Buffer *out) {
    Tokens tokens = {0};
    wordy_parse(job, &tokens);
    if (!job->source.errors) {
        Shape shape = wordy_shape(&tokens);
        wordy_check_names(&job->source, &shape);
        memory_free(shape.expressions);
    }
    if (form == FORM_PSEUDO)
        write_pseudo_code(&tokens, out);
    else
        write_prose(&tokens, job->dialect.seed, out);
    tokens_free(&tokens);
}
