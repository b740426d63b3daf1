#include "common/command/run_options.h"

#include <stdlib.h>
#include <string.h>

#include "common/numbers/numeral.h"

#define MOST_SECONDS 1e9
enum { MOST_REPEATS = 1000000 };

static const Option rows[RUN_OPTION_COUNT] = {
    [RUN_VALUE] = {"value", 'v', "N...", "push these numbers before the program starts"},
    [RUN_STRING] = {"string", 's', "TEXT", "push these characters before the program starts"},
    [RUN_INPUT] = {"input", 0, "FILE", "the program's whole input; - is standard input"},
    [RUN_SEED] = {"seed", 0, "N", "make randomness repeatable"},
    [RUN_MAX_MEMORY] = {"max-memory", 0, "SIZE", "stop at this much memory, such as 256M (default 2G)"},
    [RUN_TIME_LIMIT] = {"time-limit", 0, "SECONDS", "stop after this long"},
    [RUN_MAX_WORK] = {"max-work", 0, "N", "stop after this much work, which is about N instructions"},
    [RUN_MAX_OUTPUT] = {"max-output", 0, "SIZE", "stop after this much output"},
    [RUN_REPORT] = {"report", 0, "FILE", "write how the run ended and what it took, as JSON"},
    [RUN_CASES] = {"cases", 0, "DIR",
                   "run on each NAME.in there, and compare the output\nwith NAME.out or NAME.ans; takes "
                   "several programs"},
    [RUN_REPEAT] = {"repeat", 0, "N", "time N runs; takes several programs"},
    [RUN_EXACT] = {"exact", 0, NULL, "with those two, let blanks and line ends count"},
    [RUN_INFO] = {"info", 0, NULL, "describe the program without running it"},
    [RUN_VERIFY] = {"verify", 0, NULL, "check the bytecode without running it"},
    [RUN_DUMP] = {"dump", 0, NULL, "list the bytecode without running it"},
    [RUN_TRACE] = {"trace", 0, NULL, "show each step, with the top of the stack"},
    [RUN_DEBUG] = {"debug", 0, NULL, "step through the program; type help at the prompt"},
    [RUN_TICK] = {"tick", 0, "SECONDS", "animate the program, with this long for each step"},
    [RUN_PROFILE] = {"profile", 0, NULL, "show where the steps were spent"},
    [RUN_STATS] = {"stats", 0, NULL, "show work, time, memory and what was translated"},
    [RUN_STACK] = {"stack", 0, NULL, "show the final stack"},
};

const OptionTable run_option_table = {rows, COUNT_OF(rows)};

RunOptions run_options_default(void) {
    return (RunOptions){
        .max_work = UINT64_MAX, .max_output = UINT64_MAX, .repeat = 1, .max_memory = DEFAULT_MEMORY_LIMIT};
}

static double parse_seconds(RunOption option, const char *text, bool allow_zero) {
    double seconds = numeral_is_decimal(slice_of(text)) ? strtod(text, NULL) : -1;
    if (seconds < 0 || (seconds == 0 && !allow_zero))
        usage_error("--%s needs a positive number of seconds, not '%s'", rows[option].name, text);
    return MIN(seconds, MOST_SECONDS);
}

static uint64_t parse_size(RunOption option, const char *text, double least) {
    static const char units[] = "kmgt";
    Slice number = {text, strspn(text, "0123456789.")}, suffix = slice_of(text + number.length);
    double bytes = numeral_is_decimal(number) ? numeral_to_real(number) : -1;
    const char *unit = is_letter(*suffix.bytes) ? strchr(units, *suffix.bytes | 0x20) : NULL;
    if (unit) {
        bytes *= (double)(1ULL << (10 * (unit - units + 1)));
        suffix = slice_from(suffix, 1);
    }
    bool ends_well =
        !suffix.length || slice_equals_any_case(suffix, "B") || (unit && slice_equals(suffix, "iB"));
    if (bytes < least || !ends_well)
        usage_error("--%s needs a size such as 512K, 64M or 2G, not '%s'", rows[option].name, text);
    return (uint64_t)MIN(bytes, 0x1p60);
}

static uint64_t parse_count(RunOption option, const char *text, uint64_t most) {
    uint64_t count;
    if (!is_digit(*text) || !numeral_parse_seed(text, &count) || !count || count > most)
        usage_error("--%s needs a whole number from 1 to %llu, not '%s'", rows[option].name,
                    (unsigned long long)most, text);
    return count;
}

static uint64_t parse_seed(const char *text) {
    uint64_t seed;
    if (!numeral_parse_seed(text, &seed))
        usage_error("--seed needs a whole number of at most 64 bits, not '%s'", text);
    return seed;
}

void run_options_add_number(RunOptions *options, const char *numeral) {
    options->given[RUN_VALUE] = true;
    VECTOR_PUSH(options->settings, (RunSetting){RUN_VALUE, numeral});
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
            run_options_add_number(options, *parser->words++);
        break;
    case RUN_SEED: options->seed = parse_seed(value); break;
    case RUN_INPUT: options->input = value; break;
    case RUN_REPORT: options->report = value; break;
    case RUN_CASES: options->cases = value; break;
    case RUN_REPEAT: options->repeat = parse_count(option, value, MOST_REPEATS); break;
    case RUN_MAX_WORK: options->max_work = parse_count(option, value, INT64_MAX); break;
    case RUN_MAX_OUTPUT: options->max_output = parse_size(option, value, 0); break;
    case RUN_MAX_MEMORY:
        options->max_memory = (size_t)MIN(parse_size(option, value, 1), NO_MEMORY_LIMIT);
        break;
    case RUN_TIME_LIMIT: options->time_limit = parse_seconds(option, value, false); break;
    case RUN_TICK: options->tick = parse_seconds(option, value, true); break;
    default: break;
    }
}

void run_options_check(const RunOptions *options, size_t programs) {
    const bool *given = options->given;
    if (given[RUN_CASES] && given[RUN_INPUT])
        usage_error("--cases has the input for each run, so it takes no --input");
    for (RunOption tool = RUN_INFO; tool < RUN_OPTION_COUNT; tool++) {
        if (given[tool] && asks_for_comparison(options))
            usage_error("--%s is for one run, and does not go with --cases or --repeat", rows[tool].name);
        if (given[tool] && tool <= RUN_DUMP && given[RUN_REPORT])
            usage_error("--%s runs nothing, so it takes no --report", rows[tool].name);
    }
    if (asks_for_comparison(options)) return;
    if (given[RUN_EXACT]) usage_error("--exact is for --cases and --repeat");
    if (programs > 1)
        usage_error("one program at a time, unless --cases or --repeat compares them; -v and -s pass values "
                    "to a program");
}

bool is_level_zero(const char *level) {
    if (level[0] < '0' || level[0] > '3' || level[1])
        usage_error("-O%s is no level; optimisation is on unless -O0 turns it off", level);
    return level[0] == '0';
}
