#include "common/command/run_options.h"

#include <stdlib.h>
#include <string.h>

#include "common/numbers/numeral.h"

#define MOST_SECONDS 1e9

static const Option rows[RUN_OPTION_COUNT] = {
    [RUN_VALUE] = {"value", 'v', "N...", "push these numbers before the program starts"},
    [RUN_STRING] = {"string", 's', "TEXT", "push these characters before the program starts"},
    [RUN_SEED] = {"seed", 0, "N", "make randomness repeatable"},
    [RUN_MAX_MEMORY] = {"max-memory", 0, "SIZE", "stop at this much memory, such as 256M (default 2G)"},
    [RUN_TIME_LIMIT] = {"time-limit", 0, "SECONDS", "stop after this long"},
    [RUN_VERIFY] = {"verify", 0, NULL, "check the bytecode without running it"},
    [RUN_DUMP] = {"dump", 0, NULL, "list the bytecode without running it"},
    [RUN_TRACE] = {"trace", 0, NULL, "show each step, with the top of the stack"},
    [RUN_DEBUG] = {"debug", 0, NULL, "step through the program; type help at the prompt"},
    [RUN_TICK] = {"tick", 0, "SECONDS", "animate the program, with this long for each step"},
    [RUN_PROFILE] = {"profile", 0, NULL, "show where the steps were spent"},
    [RUN_STATS] = {"stats", 0, NULL, "show time, memory, translation and collection"},
    [RUN_STACK] = {"stack", 0, NULL, "show the final stack"},
};

const OptionTable run_option_table = {rows, COUNT_OF(rows)};

RunOptions run_options_default(void) {
    return (RunOptions){.max_memory = DEFAULT_MEMORY_LIMIT};
}

static double parse_seconds(RunOption option, const char *text, bool allow_zero) {
    double seconds = numeral_is_decimal(slice_of(text)) ? strtod(text, NULL) : -1;
    if (seconds < 0 || (seconds == 0 && !allow_zero))
        usage_error("--%s needs a positive number of seconds, not '%s'", rows[option].name, text);
    return MIN(seconds, MOST_SECONDS);
}

static size_t parse_size(const char *text) {
    static const char units[] = "kmgt";
    Slice number = {text, strspn(text, "0123456789.")}, suffix = slice_of(text + number.length);
    double bytes = numeral_is_decimal(number) ? numeral_to_real(number) : 0;
    const char *unit = is_letter(*suffix.bytes) ? strchr(units, *suffix.bytes | 0x20) : NULL;
    if (unit) {
        bytes *= (double)(1ULL << (10 * (unit - units + 1)));
        suffix = slice_from(suffix, 1);
    }
    bool ends_well =
        !suffix.length || slice_equals_any_case(suffix, "B") || (unit && slice_equals(suffix, "iB"));
    if (bytes < 1 || !ends_well)
        usage_error("--max-memory needs a size such as 512K, 64M or 2G, not '%s'", text);
    return (size_t)MIN(bytes, 0x1p60);
}

static uint64_t parse_seed(const char *text) {
    uint64_t seed;
    if (!numeral_parse_seed(text, &seed))
        usage_error("--seed needs a whole number of at most 64 bits, not '%s'", text);
    return seed;
}

void run_options_take(RunOptions *options, OptionParser *parser) {
    RunOption option = (RunOption)parser->row;
    const char *value = parser->value;
    options->given[option] = true;
    VECTOR_PUSH(options->settings, (RunSetting){option, value});
    switch (option) {
    case RUN_VALUE:
        if (!numeral_is_decimal(slice_of(value)))
            usage_error("-v needs a number, not '%s'; -s pushes text", value);
        while (*parser->words && numeral_is_decimal(slice_of(*parser->words)))
            VECTOR_PUSH(options->settings, (RunSetting){option, *parser->words++});
        break;
    case RUN_SEED: options->seed = parse_seed(value); break;
    case RUN_MAX_MEMORY: options->max_memory = parse_size(value); break;
    case RUN_TIME_LIMIT: options->time_limit = parse_seconds(option, value, false); break;
    case RUN_TICK: options->tick = parse_seconds(option, value, true); break;
    default: break;
    }
}

bool is_level_zero(const char *level) {
    if (level[0] < '0' || level[0] > '3' || level[1])
        usage_error("-O%s is no level; optimisation is on unless -O0 turns it off", level);
    return level[0] == '0';
}
