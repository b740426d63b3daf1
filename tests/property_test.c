/* Seeded random programs. PROPERTY_COUNT sets how many of each language; a failure shows the program. */
#include <criterion/criterion.h>

#include "common/bytecode/ebc.h"
#include "common/bytecode/listing.h"
#include "compiler/fflt/fflt.h"
#include "tests/support/generate.h"
#include "tests/support/in_process.h"
#include "vm/fast/loop.h"

static const char *const generated[] = {"fflt", "fish", "fython-asm", "wordy-pseudo", "moon", "asm"};

typedef struct {
    Buffer text, plain, optimised;
} Sample;

static Sample sample_of(const char *language, bool long_running, uint64_t seed) {
    Sample made = {0};
    Dialect dialect;
    generate_program(language, long_running, seed, &made.text, &dialect);
    Slice text = buffer_slice(&made.text);
    cr_assert(compile_text(language, text, dialect, false, &made.plain) &&
                  compile_text(language, text, dialect, true, &made.optimised),
              "refused:\n%s", buffer_string(&made.text));
    return made;
}

static Sample sample(const char *language, uint64_t seed) {
    return sample_of(language, false, seed);
}

static void sample_free(Sample *made) {
    VECTOR_FREE(made->text);
    VECTOR_FREE(made->plain);
    VECTOR_FREE(made->optimised);
}

typedef struct {
    uint64_t decided, translated, finished;
} Tally;

static Tally compare_engines(const char *language, bool long_running, uint64_t count) {
    Tally tally = {0};
    for (uint64_t seed = 0; seed < count; seed++) {
        Sample made = sample_of(language, long_running, seed);
        Outcome outcome;
        Buffer difference = {0};
        cr_assert(runs_alike(buffer_slice(&made.plain), buffer_slice(&made.optimised),
                             long_running ? LONG_RUN : SHORT_RUN, &outcome, &difference),
                  "%s, seed %llu:\n%s\n%s", language, (unsigned long long)seed, buffer_string(&made.text),
                  buffer_string(&difference));
        tally.decided += outcome.decided;
        tally.translated += outcome.counts.traces > 2;
        tally.finished += outcome.succeeded;
        sample_free(&made);
    }
    return tally;
}

static void check_engines(const char *language) {
    Tally tally = compare_engines(language, false, program_count());
    cr_expect_gt(2 * tally.decided, program_count(), "too few %s programs end", language);
    cr_expect_gt(4 * tally.translated, program_count(), "too few %s programs reach the translator", language);

    uint64_t count = program_count() / 3;
    tally = compare_engines(language, true, count);
    cr_expect_gt(3 * tally.finished, 2 * count, "only %llu long %s programs make all their passes",
                 (unsigned long long)tally.finished, language);
}

Test(engines_agree, fflt) {
    check_engines("fflt");
}

Test(engines_agree, fish) {
    check_engines("fish");
}

Test(engines_agree, fython) {
    check_engines("fython-asm");
}

Test(engines_agree, wordy) {
    check_engines("wordy-pseudo");
}

Test(engines_agree, moon) {
    check_engines("moon");
}

Test(engines_agree, bytecode) {
    check_engines("asm");
}

Test(engines_agree, on_most_fused_pairs) {
    static Handlers handlers;
    handlers_init(&handlers);
    if (!handlers.pair_count) cr_skip_test("this build has no pairs");
    static bool used[MOST_HANDLERS];
    handlers_used = used;
    compare_engines("asm", true, MAX(program_count(), 1000));
    size_t reached = 0;
    for (size_t i = 0; i < MOST_HANDLERS; i++) reached += used[i];
    cr_expect_gt(5 * reached, 3 * handlers.pair_count, "only %zu of %zu were reached", reached,
                 handlers.pair_count);
}

Test(round_trip, reading_and_listing_keep_every_byte) {
    for (uint64_t seed = 0; seed < program_count(); seed++) {
        Sample made = sample(generated[seed % COUNT_OF(generated)], seed);
        Slice file = buffer_slice(seed % 7 ? &made.optimised : &made.plain);
        Module module = {0};
        Buffer problem = {0}, rewritten = {0}, listing = {0}, assembled = {0};
        cr_assert(ebc_read(file, &module, &problem), "%s", buffer_string(&problem));
        ebc_write(&rewritten, &module);
        listing_append_module(&listing, &module);
        module_free(&module);
        cr_assert(slices_equal(file, buffer_slice(&rewritten)), "%s", buffer_string(&made.text));
        cr_assert(compile_text("asm", buffer_slice(&listing), (Dialect){0}, true, &assembled), "%s",
                  buffer_string(&listing));
        cr_assert(slices_equal(file, buffer_slice(&assembled)), "%s", buffer_string(&listing));
        VECTOR_FREE(rewritten);
        VECTOR_FREE(listing);
        VECTOR_FREE(assembled);
        sample_free(&made);
    }
}

/* Converts along a chain of forms that ends in NULL. */
static Buffer convert_along(Slice text, const char *const *forms, uint64_t seed) {
    Buffer current = {0};
    buffer_append(&current, text);
    for (; forms[1]; forms++) {
        Buffer next = {0};
        cr_assert(convert_text(forms[0], buffer_slice(&current), forms[1], (Dialect){.seed = seed}, &next),
                  "%s", buffer_string(&current));
        VECTOR_FREE(current);
        current = next;
    }
    return current;
}

static void check_chain(const char *const *forms) {
    for (uint64_t seed = 0; seed < program_count(); seed++) {
        Sample made = sample(forms[0], seed);
        Buffer tidied =
            convert_along(buffer_slice(&made.text), (const char *[]){forms[0], forms[0], NULL}, 0);
        Buffer returned = convert_along(buffer_slice(&made.text), forms, seed);
        cr_assert_str_eq(buffer_string(&returned), buffer_string(&tidied));
        VECTOR_FREE(tidied);
        VECTOR_FREE(returned);
        sample_free(&made);
    }
}

/* Any tokens at all: commands of each kind, odd numbers, labels that spell text, and a broken end. */
static void append_random_tokens(Buffer *text, Random *random) {
    static const char *const commands[] = {"  ",   "  ",    " \t ",  " \t\n", "\n  ",
                                           "\n  ", "\n \t", "\n \n", "\n\t "};
    static const char *const whole[] = {" \n ", "\t   ", "\t\t\t", "\t\n\t ", "\n\t\n", "\n\n\n"};
    static const char bytes[] = "ab_.$1 \"\\:;%\n\xC3\xA9";
    for (uint64_t count = random_up_to(random, 30); count; count--) {
        if (!random_up_to(random, 2))
            buffer_printf(text, "%s", whole[random_up_to(random, COUNT_OF(whole) - 1)]);
        buffer_printf(text, "%s", commands[random_up_to(random, COUNT_OF(commands) - 1)]);
        bool spells = random_up_to(random, 1);
        for (uint64_t parts = random_up_to(random, random_up_to(random, 9) ? 3 : 70); parts; parts--) {
            int bits = spells ? bytes[random_up_to(random, sizeof bytes - 2)] : (int)random_up_to(random, 1);
            for (int bit = spells ? 7 : 0; bit >= 0; bit--) VECTOR_PUSH(*text, bits >> bit & 1 ? '\t' : ' ');
        }
        VECTOR_PUSH(*text, '\n');
    }
    for (uint64_t count = random_up_to(random, 5); count; count--)
        VECTOR_PUSH(*text, " \t\n"[random_up_to(random, 2)]);
}

Test(round_trip, whitespace_keeps_every_token_through_assembly_and_letters) {
    for (uint64_t seed = 0; seed < 10 * program_count(); seed++) {
        Buffer text = {0};
        append_random_tokens(&text, &(Random){seed});
        Buffer returned =
            convert_along(buffer_slice(&text),
                          (const char *[]){"whitespace", "whitespace-asm", "whitespace-stl", "whitespace-asm",
                                           "whitespace-asm", "whitespace", NULL},
                          0);
        cr_assert_str_eq(buffer_string(&returned), buffer_string(&text), "seed %llu",
                         (unsigned long long)seed);
        VECTOR_FREE(text);
        VECTOR_FREE(returned);
    }
}

Test(round_trip, fflt_through_assembly) {
    check_chain((const char *[]){"fflt", "whitespace-asm", "fflt", NULL});
}

Test(round_trip, fython_through_python_and_deltas) {
    check_chain((const char *[]){"fython-asm", "fython", "fython-deltas", "fython-asm", NULL});
}

/* Its status and output. An error's place and words may differ between forms. */
static bool behaviour_of(const char *language, Slice text, Dialect dialect, Buffer *behaviour) {
    Buffer bytecode = {0};
    cr_assert(compile_text(language, text, dialect, true, &bytecode), "%s refused:\n%.*s", language,
              SLICE_ARGUMENTS(text));
    Outcome outcome = execute(buffer_slice(&bytecode), ENGINE_PLAIN, SHORT_RUN);
    Slice output = buffer_slice(&outcome.summary);
    slice_take_line(&output);
    behaviour->count = 0;
    buffer_printf(behaviour, outcome.succeeded ? "success\n" : "error\n");
    buffer_append(behaviour, output);
    outcome_free(&outcome);
    VECTOR_FREE(bytecode);
    return outcome.decided;
}

/* Returns in how many forms the two runs were compared. */
static uint64_t check_each_form(const char *language, Slice text, Dialect dialect) {
    uint64_t compared = 0;
    Buffer before = {0}, after = {0};
    bool is_decided = behaviour_of(language, text, dialect, &before);
    for (const Language *form = languages; form < languages + language_count; form++) {
        if (!language_converts(language_named(language), form)) continue;
        Buffer converted = {0}, again = {0};
        cr_assert(convert_text(language, text, form->name, dialect, &converted));
        /* Stripped text has no #! line, and from another language it may need one. */
        bool is_whole = !dialect.strips || fflt_share_rules(form->form, language_named(language)->form);
        if (is_whole && behaviour_of(form->name, buffer_slice(&converted), (Dialect){0}, &after) &&
            is_decided) {
            cr_assert(slices_equal(buffer_slice(&before), buffer_slice(&after)), "%.*s\nas %s:\n%s",
                      SLICE_ARGUMENTS(text), form->name, buffer_string(&converted));
            compared++;
        }
        /* By this esoc knows that it may replace the file. */
        cr_assert(convert_text(form->name, buffer_slice(&converted), form->name,
                               (Dialect){.seed = dialect.seed, .strips = dialect.strips}, &again));
        cr_assert_str_eq(buffer_string(&again), buffer_string(&converted), "%s\nas %s again:\n%s",
                         converted.items, form->name, again.items);
        VECTOR_FREE(converted);
        VECTOR_FREE(again);
    }
    VECTOR_FREE(before);
    VECTOR_FREE(after);
    return compared;
}

static void check_conversions(const char *generated_form, const char *language) {
    uint64_t compared = 0;
    for (uint64_t seed = 0; seed < program_count(); seed++) {
        Buffer text = {0}, source = {0};
        Dialect dialect;
        generate_program(generated_form, false, seed, &text, &dialect);
        dialect.seed = seed;
        /* With the options left behind, the same tokens are under the other language's rules. */
        cr_assert(convert_text(generated_form, buffer_slice(&text), language, (Dialect){0}, &source));
        Slice program = buffer_slice(strcmp(generated_form, language) == 0 ? &text : &source);
        if (slice_starts_with(program, "#!")) slice_take_line(&program);
        compared += check_each_form(language, program, dialect);
        VECTOR_FREE(text);
        VECTOR_FREE(source);
    }
    cr_expect_gt(compared, program_count());
}

Test(conversions_keep_behaviour, from_fflt) {
    check_conversions("fflt", "fflt");
}

Test(conversions_keep_behaviour, from_whitespace_assembly) {
    check_conversions("fflt", "whitespace-asm");
}

Test(conversions_keep_behaviour, from_any_tokens) {
    uint64_t compared = 0;
    for (uint64_t seed = 0; seed < program_count(); seed++) {
        Buffer text = {0};
        append_random_tokens(&text, &(Random){seed});
        compared += check_each_form("whitespace", buffer_slice(&text), (Dialect){0});
        VECTOR_FREE(text);
    }
    cr_expect_gt(compared, program_count());
}

static size_t count_tokens(Slice text, const char *language) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += is_among(text.bytes[i], *language == 'f' ? "FLTflt" : " \t\n");
    return count;
}

/* Returns whether that made it shorter. */
static bool check_stripping(const char *language, Slice text) {
    check_each_form(language, text, (Dialect){.strips = true});
    Buffer stripped = {0};
    cr_assert(convert_text(language, text, language, (Dialect){.strips = true}, &stripped));
    size_t before = count_tokens(text, language), after = stripped.count;
    cr_assert_leq(after, before, "%.*s", SLICE_ARGUMENTS(text));
    VECTOR_FREE(stripped);
    return after < before;
}

Test(stripping, keeps_behaviour_and_adds_no_token) {
    uint64_t shorter = 0;
    for (uint64_t seed = 0; seed < program_count(); seed++) {
        Buffer tokens = {0}, fflt = {0}, whitespace = {0};
        append_random_tokens(&tokens, &(Random){seed});
        shorter += check_stripping("whitespace", buffer_slice(&tokens));
        /* The same tokens as FFLT, where it takes them. */
        VECTOR_EACH(token, tokens) *token = (char)(*token == ' ' ? 'F' : *token == '\t' ? 'L' : 'T');
        if (compile_text("fflt", buffer_slice(&tokens), (Dialect){0}, true, &fflt))
            shorter += check_stripping("fflt", buffer_slice(&tokens));
        fflt.count = 0;
        generate_program("fflt", false, seed, &fflt, &(Dialect){0});
        shorter += check_stripping("fflt", buffer_slice(&fflt));
        cr_assert(convert_text("fflt", buffer_slice(&fflt), "whitespace", (Dialect){0}, &whitespace));
        shorter += check_stripping("whitespace", buffer_slice(&whitespace));
        VECTOR_FREE(tokens);
        VECTOR_FREE(fflt);
        VECTOR_FREE(whitespace);
    }
    cr_expect_gt(shorter, 2 * program_count());
}

Test(conversions_keep_behaviour, from_fython) {
    check_conversions("fython-asm", "fython-asm");
}

Test(conversions_keep_behaviour, from_wordy) {
    check_conversions("wordy-pseudo", "wordy-pseudo");
}
