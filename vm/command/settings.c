#include "vm/command/settings.h"

#include "common/command/report.h"
#include "common/numbers/numeral.h"

enum { OPTION_LEVEL, OPTION_HELP, OPTION_VM_HELP, OPTION_VERSION };

static const Option own_options[] = {
    [OPTION_LEVEL] = {NULL, 'O', "0", "run one bytecode instruction at a time"},
    [OPTION_HELP] = {"help", 'h', NULL, "show this text, or an executable's own"},
    [OPTION_VM_HELP] = {"help-vm", 0, NULL, "show this text"},
    [OPTION_VERSION] = {"version", 0, NULL, "show the version"},
};

static const OptionTable own_table = {own_options, COUNT_OF(own_options)};

static _Noreturn void show_help(bool is_self_contained) {
    Buffer text = {0};
    if (is_self_contained)
        buffer_printf(&text,
                      "Usage: %s [OPTIONS] [NUMBER...]\nRun the program that is built into this file.\n\n",
                      command_name);
    else
        buffer_printf(&text, "Usage: esovm [OPTIONS] FILE.ebc\nRun a program that esoc has compiled.\n\n");
    options_append_help(&text, &run_option_table);
    options_append_help(&text, &own_table);
    if (!is_self_contained)
        buffer_printf(&text, "\nExamples:\n"
                             "  esovm prog.ebc < input.txt\n"
                             "  esovm factorial.ebc -v 20\n"
                             "  esovm --time-limit=2 --max-memory=256M --report=run.json entry.ebc\n"
                             "  esovm --cases=tests old.ebc new.ebc\n"
                             "  esoc -g -O0 prog.fish && esovm --debug prog.ebc\n");
    buffer_printf(
        &text,
        "\nExit status: 0 success, 1 run-time error or failed case, 2 bad usage or file, 3 limit reached.\n");
    exit_with_text(&text);
}

Settings settings_read(char **words, bool is_self_contained) {
    static const OptionTable *const tables[] = {&run_option_table, &own_table, NULL};
    Settings settings = {.run = run_options_default()};
    for (OptionParser parser = {.words = words};;) {
        /* Before the parser looks, since -6 is no option. */
        while (is_self_contained && *parser.words && numeral_is_decimal(slice_of(*parser.words)))
            run_options_add_number(&settings.run, *parser.words++);
        if (!options_next(&parser, tables)) break;
        if (parser.table == &run_option_table)
            run_options_take(&settings.run, &parser);
        else if (!parser.table && is_self_contained && numeral_is_decimal(slice_of(parser.value)))
            run_options_add_number(&settings.run, parser.value);
        else if (!parser.table && is_self_contained)
            usage_error("'%s' is no number; -s passes text to the program", parser.value);
        else if (!parser.table)
            VECTOR_PUSH(settings.paths, parser.value);
        else if (parser.row == OPTION_LEVEL)
            settings.plain = is_level_zero(parser.value);
        else if (parser.row == OPTION_HELP && is_self_contained)
            settings.wants_usage = true;
        else if (parser.row != OPTION_VERSION)
            show_help(is_self_contained);
        else
            exit_with_version(is_self_contained ? "a program on esovm" : "esovm");
    }
    run_options_check(&settings.run, settings.paths.count);
    return settings;
}
