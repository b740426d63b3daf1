/* Random programs, and what this build makes of each, for testing a build for another target.
 * Usage: write LANGUAGE COUNT. Each program is a line of JSON, with its texts in hexadecimal. */
#include <stdio.h>
#include <stdlib.h>

#include "compiler/dialect.h"
#include "library/esovm.h"
#include "tests/support/generate.h"
#include "tests/support/in_process.h"

static void write_text(const char *key, Slice text) {
    printf(",\"%s\":\"", key);
    for (size_t i = 0; i < text.length; i++) printf("%02x", (unsigned char)text.bytes[i]);
    putchar('"');
}

enum { MOST_OPTIONS = DIALECT_OPTION_COUNT + 1, LONGEST_OPTION = 40 };

typedef struct {
    char words[MOST_OPTIONS][LONGEST_OPTION];
    const char *list[MOST_OPTIONS + 1];
} Spelling;

static void spell_options(Spelling *spelling, const Dialect *dialect, bool optimises) {
    static const char *const rounding_names[] = {"trunc", "floor", "euclid"};
    const char *values[DIALECT_OPTION_COUNT] = {
        [DIALECT_DIVISION] = rounding_names[dialect_division(dialect, 0)],
        [DIALECT_EOF] = "error",
        [DIALECT_SLIDE] = dialect_choice(dialect, DIALECT_SLIDE, 0) ? "clamp" : "strict",
        [DIALECT_FORMAT] = "number"};
    size_t count = 0;
    for (unsigned option = 0; option < DIALECT_OPTION_COUNT; option++) {
        if (!(dialect->given >> option & 1)) continue;
        snprintf(spelling->words[count], LONGEST_OPTION, "--%s%s%s", dialect_options[option].name,
                 values[option] ? "=" : "", values[option] ? values[option] : "");
        spelling->list[count] = spelling->words[count];
        count++;
    }
    if (!optimises) spelling->list[count++] = "-O0";
    spelling->list[count] = NULL;
}

static int append_value(void *values, const char *place, const char *value) {
    fprintf(values, "%s=%s ", place, value);
    return 0;
}

static void write_run(Slice bytecode) {
    esovm_program *program;
    esovm_machine *machine;
    if (esovm_load(bytecode.bytes, bytecode.length, 0, &program, NULL, 0) ||
        esovm_start(program, 0, 0, &machine))
        exit(1);
    esovm_give_input(machine, test_input, strlen(test_input));
    esovm_end_input(machine);
    esovm_status status = esovm_run(machine, ESOVM_NO_BUDGET);
    Slice output;
    output.bytes = esovm_take_output(machine, &output.length);
    char *end;
    size_t length;
    FILE *stream = open_memstream(&end, &length);
    const esovm_diagnostic *said;
    for (size_t i = 0; (said = esovm_machine_diagnostic(machine, i)); i++)
        fprintf(stream, "%u:%u %s ", said->line, said->column, said->message);
    if (status == ESOVM_OK) esovm_inspect(machine, ESOVM_STACKS, append_value, stream);
    fclose(stream);
    printf(",\"status\":%d", status);
    write_text("output", output);
    write_text("end", (Slice){end, length});
    free(end);
    esovm_machine_free(machine);
    esovm_program_free(program);
}

/* Returns false, and writes nothing, for a program that may never end. */
static bool write_sample(const char *language, uint64_t number) {
    Buffer text = {0};
    Dialect dialect;
    Spelling options;
    generate_program(language, number % 2, number, &text, &dialect);
    /* The generator always asks for numbers. */
    dialect.given |= language_named(language)->family->options & 1U << DIALECT_FORMAT;
    spell_options(&options, &dialect, number % 5);
    esovm_result *result;
    if (esovm_compile(language, text.items, text.count, options.list, 0, &result)) exit(1);
    Slice bytecode;
    bytecode.bytes = esovm_result_bytes(result, &bytecode.length);
    Outcome outcome = execute(bytecode, ENGINE_PLAIN, LONG_RUN);
    if (outcome.decided) {
        printf("{\"number\":%llu,\"options\":[", (unsigned long long)number);
        for (size_t i = 0; options.list[i]; i++) printf("%s\"%s\"", i ? "," : "", options.list[i]);
        putchar(']');
        write_text("source", buffer_slice(&text));
        write_text("input", slice_of(test_input));
        write_text("bytecode", bytecode);
        write_run(bytecode);
        puts("}");
    }
    outcome_free(&outcome);
    esovm_result_free(result);
    VECTOR_FREE(text);
    return outcome.decided;
}

int main(int count, char **arguments) {
    if (count != 3) return 2;
    for (uint64_t number = 0, left = strtoull(arguments[2], NULL, 10); left; number++)
        left -= write_sample(arguments[1], number);
    return 0;
}
