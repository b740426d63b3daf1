#include "compiler/dialect.h"

#include "common/numbers/numeral.h"

const Option dialect_options[DIALECT_OPTION_COUNT] = {
    [DIALECT_DIVISION] = {"division", 0, "HOW", "FFLT, Whitespace, Fython: trunc, floor or euclid"},
    [DIALECT_EOF] = {"eof", 0, "N", "FFLT, Whitespace: read N at the end of input"},
    [DIALECT_FORMAT] = {"format", 0, "KIND", "Fython: read and print as char (default) or number"},
    [DIALECT_ARBITRARY_JUMP] = {"arbitrary-jump", 0, NULL, "><>: let . leave the codebox"},
    [DIALECT_EXACT_FRACTIONS] = {"exact-fractions", 0, NULL, "><>: divide into fractions, not doubles"},
    [DIALECT_ROUND_VALUES] = {"round-values", 0, NULL, "><>: round coordinates and cells to the nearest"},
    [DIALECT_CLASSIC] = {"classic", 0, NULL, "><>: the dialect of fish.py"},
    [DIALECT_BYTES] = {"bytes", 0, NULL, "all but asm: read and write characters as single bytes"},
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

bool dialect_suits(const Dialect *dialect, const Language *language, Buffer *problem) {
    unsigned misplaced = dialect->given & ~language->family->options;
    if (misplaced)
        buffer_printf(problem, "--%s does not apply to %s", dialect_options[__builtin_ctz(misplaced)].name,
                      language->name);
    return !misplaced;
}
