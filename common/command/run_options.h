/* The options that govern a run. They live here because `esoc --run` takes them too. */
#pragma once

#include "common/command/options.h"

typedef enum {
    RUN_VALUE,
    RUN_STRING,
    RUN_INPUT, /* Up to here, a compiled program can store them. */
    RUN_SEED,
    RUN_MAX_MEMORY,
    RUN_TIME_LIMIT,
    RUN_MAX_WORK,
    RUN_MAX_OUTPUT,
    RUN_REPORT,
    RUN_CASES,
    RUN_REPEAT,
    RUN_EXACT,
    RUN_INFO, /* From here on, each looks at one program or inside one run. */
    RUN_VERIFY,
    RUN_DUMP,
    RUN_TRACE,
    RUN_DEBUG,
    RUN_TICK,
    RUN_PROFILE,
    RUN_STATS,
    RUN_STACK,
    RUN_OPTION_COUNT
} RunOption;

extern const OptionTable run_option_table;

typedef struct {
    RunOption option;
    const char *value; /* NULL for a switch. */
} RunSetting;

typedef struct {
    VECTOR(RunSetting) settings; /* In order, with one for each number after -v. */
    bool given[RUN_OPTION_COUNT];
    const char *input, *report, *cases;
    uint64_t seed, max_work, max_output, repeat;
    size_t max_memory;
    double time_limit, tick;
} RunOptions;

RunOptions run_options_default(void);

/* Takes the option that the parser has just found in run_option_table. Exits if its value is bad. */
void run_options_take(RunOptions *options, OptionParser *parser);

/* As if it had followed -v. */
void run_options_add_number(RunOptions *options, const char *numeral);

/* Whether there is to be a table of runs, in place of one run. */
static inline bool asks_for_comparison(const RunOptions *options) {
    return options->given[RUN_CASES] || options->given[RUN_REPEAT];
}

/* Exits if some of the options do not go together, or with that many programs. */
void run_options_check(const RunOptions *options, size_t programs);

/* Whether the value of -O asks for no optimisation. Exits if it is no level. */
bool is_level_zero(const char *level);
