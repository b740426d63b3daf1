#include "compiler/dialect.h"

#include "common/numbers/numeral.h"

const Option dialect_options[DIALECT_OPTION_COUNT] = {
#define DIALECT(constant, name, argument, words, languages, help) {name, 0, argument, languages ": " help},
#include "compiler/dialect.def"
#undef DIALECT
};

static size_t choose(DialectOption option, const char *value, const char *const *words, size_t count,
                     Buffer *problem) {
    for (size_t i = 0; i < count; i++)
        if (slice_equals_any_case(slice_of(value), words[i])) return i;
    buffer_printf(problem, "--%s takes ", dialect_options[option].name);
    for (size_t i = 0; i < count; i++)
        buffer_printf(problem, "%s%s", !i ? "" : i + 1 < count ? ", " : " or ", words[i]);
    buffer_printf(problem, ", not '%s'", value);
    return 0;
}

bool dialect_take(Dialect *dialect, DialectOption option, const char *value, Buffer *problem) {
    static const char *const formats[] = {"char", "number"};
    dialect->given |= 1U << option;
    if (option == DIALECT_DIVISION)
        dialect->division =
            (Rounding)choose(option, value, rounding_names, COUNT_OF(rounding_names), problem);
    if (option == DIALECT_FORMAT)
        dialect->numeric = choose(option, value, formats, COUNT_OF(formats), problem);
    if (option == DIALECT_EOF) {
        dialect->eof_has_value = strcmp(value, "error") != 0;
        if (dialect->eof_has_value && !numeral_parse_integer(slice_of(value), false, &dialect->eof))
            buffer_printf(problem, "--eof takes an integer, or error, not '%s'", value);
    }
    return !problem->count;
}

/* The options that do not go with one of these. */
static unsigned rivals_of(unsigned given) {
    return (given >> DIALECT_GOLF & 1 ? RIVALS_OF_GOLF : 0) |
           (given & RIVALS_OF_GOLF ? 1U << DIALECT_GOLF : 0) |
           (given >> DIALECT_SEMICOLONS & 1 ? RIVALS_OF_SEMICOLONS : 0) |
           (given & RIVALS_OF_SEMICOLONS ? 1U << DIALECT_SEMICOLONS : 0);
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
