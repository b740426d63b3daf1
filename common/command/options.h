/* Command lines in the GNU manner: options anywhere, --name=value or --name value, and -- to end them.
 * getopt_long would also take any abbreviation, which each new option could then break. */
#pragma once

#include "common/base/option.h"
#include "common/base/text.h"

typedef struct {
    const Option *options;
    size_t count;
} OptionTable;

typedef struct {
    char **words;        /* Ends in NULL. */
    const char *letters; /* The rest of a word such as -rg. */
    bool options_ended;

    /* What options_next found: an option's table and row, with its value, or a file name alone. */
    const OptionTable *table;
    int row;
    const char *value;
} OptionParser;

/* Returns false at the end, and exits on bad usage. `tables` ends in NULL. */
bool options_next(OptionParser *parser, const OptionTable *const *tables);

void options_append_help(Buffer *out, const OptionTable *table);
_Noreturn void usage_error(const char *format, ...) PRINTF_LIKE(1);

/* Prints the buffer, which holds what --help or --version asked for, and exits. */
_Noreturn void exit_with_text(Buffer *text);
_Noreturn void exit_with_version(const char *name);
