#include "tests/support/host.h"

#include <criterion/criterion.h>
#include <stdio.h>

esovm_program *load_bytes(Slice bytecode) {
    esovm_program *program;
    char problem[200] = "";
    cr_assert_eq(esovm_load(bytecode.bytes, bytecode.length, 0, &program, problem, sizeof problem), ESOVM_OK,
                 "%s", problem);
    return program;
}

esovm_program *load_source(const char *language, const char *source, const char *options) {
    char copy[200], *rest = copy;
    const char *words[10] = {0};
    snprintf(copy, sizeof copy, "%s", options);
    for (size_t i = 0; rest && *rest; i++) words[i] = strsep(&rest, " ");
    esovm_result *result;
    esovm_status status = esovm_compile(language, source, strlen(source), words, 0, &result);
    cr_assert_eq(status, ESOVM_OK, "%s: %s", source,
                 status ? esovm_result_diagnostic(result, 0)->message : "");
    Slice bytecode;
    bytecode.bytes = esovm_result_bytes(result, &bytecode.length);
    esovm_program *program = load_bytes(bytecode);
    esovm_result_free(result);
    return program;
}

esovm_machine *start_source(const char *language, const char *source, const char *options) {
    esovm_program *program = load_source(language, source, options);
    esovm_machine *machine;
    cr_assert_eq(esovm_start(program, 0, 0, &machine), ESOVM_OK);
    esovm_program_free(program);
    return machine;
}

/* A callback runs for the library's account, so it must not use ours. */
static int print_item(void *file, const char *place, const char *value) {
    return fprintf(file, "%s=%s ", place, value) < 0;
}

const char *listing_of(esovm_machine *machine, esovm_part part) {
    static char *text;
    size_t length;
    free(text);
    FILE *file = open_memstream(&text, &length);
    cr_assert_eq(esovm_inspect(machine, part, print_item, file), ESOVM_OK);
    fclose(file);
    return text;
}

const char *position_of(const esovm_machine *machine) {
    static char text[32];
    uint32_t line, column;
    esovm_position(machine, &line, &column);
    snprintf(text, sizeof text, "%u:%u", line, column);
    return text;
}
