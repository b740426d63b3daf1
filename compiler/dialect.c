#include "compiler/dialect.h"

#include "common/numbers/numeral.h"

const Option dialect_options[DIALECT_OPTION_COUNT] = {
#define DIALECT(constant, name, argument, words, languages, help, label) \
    {name, 0, argument, languages ": " help},
#include "compiler/dialect.def"
#undef DIALECT
};

/* The words that an option takes, which its value is an index of. NULL for any other option. */
static const char *const choices[DIALECT_OPTION_COUNT] = {
#define DIALECT(constant, name, argument, words, ...) words,
#include "compiler/dialect.def"
#undef DIALECT
};

/* Empty past the last. */
static Slice choice_of(DialectOption option, size_t index) {
    Slice rest = slice_of(choices[option]), word = slice_take_word(&rest, ' ');
    for (; index; index--) {
        rest = slice_trim_start(rest);
        word = slice_take_word(&rest, ' ');
    }
    return word;
}

static Value choose(DialectOption option, const char *value, Buffer *problem) {
    size_t count = 0;
    for (; choice_of(option, count).length; count++)
        if (slice_equals_any_case(choice_of(option, count), value)) return small((int64_t)count);
    buffer_printf(problem, "--%s takes ", dialect_options[option].name);
    for (size_t i = 0; i < count; i++)
        buffer_printf(problem, "%s%.*s",
                      !i              ? ""
                      : i + 1 < count ? ", "
                                      : " or ",
                      SLICE_ARGUMENTS(choice_of(option, i)));
    buffer_printf(problem, ", not '%s'", value);
    return 0;
}

bool dialect_take(Dialect *dialect, DialectOption option, const char *value, Buffer *problem) {
    dialect->given |= 1U << option;
    if (choices[option]) dialect->values[option] = choose(option, value, problem);
    if (option == DIALECT_EOF) {
        dialect->values[option] = EOF_IS_ERROR;
        if (strcmp(value, "error") != 0 &&
            !numeral_parse_integer(slice_of(value), false, &dialect->values[option]))
            buffer_printf(problem, "--eof takes an integer, or error, not '%s'", value);
    }
    return !problem->count;
}

void dialect_append(Buffer *out, const Dialect *dialect) {
    for (DialectOption option = 0; option < DIALECT_OPTION_COUNT; option++) {
        if (!dialect_has(dialect, option)) continue;
        buffer_printf(out, dialect_options[option].argument ? " --%s=" : " --%s",
                      dialect_options[option].name);
        if (choices[option]) buffer_append(out, choice_of(option, dialect_choice(dialect, option, 0)));
        if (option != DIALECT_EOF) continue;
        if (dialect->values[option] == EOF_IS_ERROR)
            buffer_printf(out, "error");
        else
            numeral_append(out, dialect->values[option]);
    }
}

/* The options that do not go with one of these. */
static unsigned rivals_of(unsigned given) {
    return (given >> DIALECT_GOLF & 1 ? RIVALS_OF_GOLF : 0) |
           (given & RIVALS_OF_GOLF ? 1U << DIALECT_GOLF : 0) |
           (given >> DIALECT_SEMICOLONS & 1 ? RIVALS_OF_SEMICOLONS : 0) |
           (given & RIVALS_OF_SEMICOLONS ? 1U << DIALECT_SEMICOLONS : 0);
}

void dialect_fall_back(Dialect *dialect, const Dialect *fallback) {
    unsigned taken = fallback->given & ~dialect->given & ~rivals_of(dialect->given);
    for (DialectOption option = 0; option < DIALECT_OPTION_COUNT; option++)
        if (taken >> option & 1) dialect->values[option] = fallback->values[option];
    dialect->given |= taken;
}

static const char *first_name(unsigned options) {
    return dialect_options[__builtin_ctz(options)].name;
}

bool dialect_suits(const Dialect *dialect, const Language *language, Buffer *problem) {
    unsigned misplaced = dialect->given & ~language_options(language),
             clashing = dialect->given & rivals_of(dialect->given);
    if (misplaced)
        buffer_printf(problem, "--%s does not apply to %s", first_name(misplaced), language->name);
    else if (clashing)
        buffer_printf(problem, "--%s does not go with --%s",
                      first_name(clashing & rivals_of(clashing & -clashing)), first_name(clashing));
    return !misplaced && !clashing;
}
