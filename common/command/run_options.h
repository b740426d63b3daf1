/* The options that govern a run. They live here because `esoc --run` takes them too. */
#pragma once

#include "common/command/options.h"

typedef enum {
    RUN_VALUE,
    RUN_STRING,
    RUN_SEED,
    RUN_MAX_MEMORY,
    RUN_TIME_LIMIT,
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
    uint64_t seed;
    size_t max_memory;
    double time_limit, tick;
} RunOptions;

RunOptions run_options_default(void);

/* Takes the option that the parser has just found in run_option_table. Exits if its value is bad. */
void run_options_take(RunOptions *options, OptionParser *parser);

/* Whether the value of -O asks for no optimisation. Exits if it is no level. */
bool is_level_zero(const char *level);
