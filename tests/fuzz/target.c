/* The libFuzzer targets. FUZZ_TARGET names one: a language, or `ebc` for the loader, verifier and VM.
 * Besides crashes, each looks for a program on which the engines, or the levels of optimisation, disagree. */
#include <stdio.h>
#include <stdlib.h>

#include "common/bytecode/ebc.h"
#include "tests/support/generate.h"
#include "tests/support/in_process.h"

enum { SEED_PROGRAMS = 200 };

static const char *target;

static void require(bool condition, const char *what) {
    if (condition) return;
    fprintf(stderr, "%s\n", what);
    abort();
}

static void compare_runs(Slice reference, Slice other) {
    Outcome outcome;
    Buffer difference = {0};
    if (!runs_alike(reference, other, SHORT_RUN, &outcome, &difference))
        require(false, buffer_string(&difference));
}

static void fuzz_bytecode(Slice data) {
    Buffer file = {0};
    buffer_append(&file, data);
    if (file.count >= EBC_HEADER_SIZE) ebc_seal(file.items, file.count);
    compare_runs(buffer_slice(&file), buffer_slice(&file));
    VECTOR_FREE(file);
}

static void check_conversions(Slice text) {
    const Language *from = language_named(target);
    for (const Language *to = languages; to < languages + language_count && from->family->convert; to++) {
        Buffer converted = {0}, bytecode = {0};
        if (to->family == from->family &&
            convert_text(target, text, to->name, (Dialect){.seed = text.length}, &converted))
            require(compile_text(to->name, buffer_slice(&converted), (Dialect){0}, false, &bytecode),
                    "a conversion does not compile");
        VECTOR_FREE(converted);
        VECTOR_FREE(bytecode);
    }
}

static void check_loading(Buffer *bytecode) {
    Module module = {0};
    require(ebc_read(buffer_slice(bytecode), &module, &(Buffer){0}),
            "the verifier refuses the compiler's output");
    module_free(&module);
}

static void check_explanation(Slice text) {
    Buffer listing = {0}, bytecode = {0};
    if (explain_text(target, text, &listing, &bytecode)) check_loading(&bytecode);
    for (Slice rest = buffer_slice(&listing); rest.length;) {
        uint32_t character = utf8_take(&rest);
        require(character == '\n' || !is_control(character), "an explanation has a control character");
    }
    VECTOR_FREE(listing);
    VECTOR_FREE(bytecode);
}

/* The first byte chooses the options. */
static void fuzz_source(Slice data) {
    if (!data.length) return;
    unsigned choice = (unsigned char)*data.bytes;
    Dialect dialect = {.given = choice & language_options(language_named(target)),
                       .values = {[DIALECT_DIVISION] = small(choice % 3),
                                  [DIALECT_SLIDE] = small(choice / 2 % 2),
                                  [DIALECT_FORMAT] = small(choice / 4 % 2)}};
    Slice text = slice_from(data, 1);
    Buffer plain = {0}, optimised = {0};
    if (choice % 2) check_explanation(text);
    if (compile_text(target, text, dialect, false, &plain) &&
        compile_text(target, text, dialect, true, &optimised)) {
        check_loading(&optimised);
        compare_runs(buffer_slice(&plain), buffer_slice(&optimised));
        if (choice >= 0xC0) check_conversions(text);
    }
    VECTOR_FREE(plain);
    VECTOR_FREE(optimised);
}

/* Random programs loop far more often than anything that mutation would find from nothing. */
static void write_seed(const char *folder, uint64_t seed) {
    static const char *const generated[] = {"fflt", "fish", "fython-asm", "wordy-pseudo", "moon", "asm"};
    const Language *wanted = language_named(target);
    const char *language = generated[seed % COUNT_OF(generated)];
    for (size_t i = 0; wanted && i < COUNT_OF(generated); i++)
        if (language_named(generated[i])->family == wanted->family) language = generated[i];
    Buffer text = {0}, contents = {0}, path = {0};
    Dialect dialect;
    generate_program(language, seed % 4 == 0, seed, &text, &dialect);
    if (wanted) VECTOR_PUSH(contents, (char)seed);
    if (!wanted)
        compile_text(language, buffer_slice(&text), dialect, true, &contents);
    else if (strcmp(language, target) == 0)
        buffer_append(&contents, buffer_slice(&text));
    else
        convert_text(language, buffer_slice(&text), target, (Dialect){.seed = seed}, &contents);
    buffer_printf(&path, "%s/seed-%llu", folder, (unsigned long long)seed);
    FILE *file = fopen(buffer_string(&path), "wb");
    require(file && fwrite(contents.items, 1, contents.count, file) == contents.count && fclose(file) == 0,
            "cannot write a seed");
    VECTOR_FREE(text);
    VECTOR_FREE(contents);
    VECTOR_FREE(path);
}

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
    (void)argc, (void)argv;
    target = getenv("FUZZ_TARGET");
    require(target && (strcmp(target, "ebc") == 0 || language_named(target)),
            "set FUZZ_TARGET to a language or to ebc");
    const char *corpus = getenv("FUZZ_CORPUS");
    for (uint64_t seed = 0; corpus && seed < SEED_PROGRAMS; seed++) write_seed(corpus, seed);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    (language_named(target) ? fuzz_source : fuzz_bytecode)((Slice){(const char *)data, size});
    return 0;
}
