#include "common/command/options.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/suggestion.h"
#include "common/command/file.h"
#include "common/command/report.h"

enum { HELP_COLUMN = 28 };

void usage_error(const char *format, ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    fatal(STATUS_USAGE, "%s (see %s --help)", buffer_string(&message), command_name);
}

void exit_with_text(Buffer *text) {
    write_standard_output(buffer_slice(text));
    system_exit(STATUS_SUCCESS);
}

void exit_with_version(const char *name) {
    Buffer text = {0};
    buffer_printf(&text, "%s %s\n", name, RELEASE);
    exit_with_text(&text);
}

/* Looks for `letter`, or for `name` if that is 0. */
static const Option *find_option(OptionParser *parser, const OptionTable *const *tables, char letter,
                                 Slice name) {
    for (const OptionTable *const *table = tables; *table; table++) {
        for (size_t row = 0; row < (*table)->count; row++) {
            const Option *option = &(*table)->options[row];
            if (letter ? option->letter != letter : !option->name || !slice_equals(name, option->name))
                continue;
            parser->table = *table;
            parser->row = (int)row;
            return option;
        }
    }
    Suggestion suggestion = {.word = name};
    for (; *tables; tables++)
        for (size_t row = 0; row < (*tables)->count; row++)
            if ((*tables)->options[row].name) suggestion_offer(&suggestion, (*tables)->options[row].name);
    Buffer hint = {0};
    suggestion_append(&hint, &suggestion, "--");
    usage_error("unknown option %s%.*s%s", letter ? "-" : "--", SLICE_ARGUMENTS(name), buffer_string(&hint));
}

static void take_value(OptionParser *parser, const Option *option) {
    if (*parser->words)
        parser->value = *parser->words++;
    else if (option->name)
        usage_error("--%s needs a value: --%s=%s", option->name, option->name, option->argument);
    else
        usage_error("-%c needs a value: -%c%s", option->letter, option->letter, option->argument);
}

static void parse_name(OptionParser *parser, const OptionTable *const *tables, Slice word) {
    size_t equals = slice_find(word, '=');
    const Option *option = find_option(parser, tables, 0, slice_range(word, 0, equals));
    if (equals < word.length && !option->argument) usage_error("--%s takes no value", option->name);
    if (equals < word.length)
        parser->value = word.bytes + equals + 1;
    else if (option->argument)
        take_value(parser, option);
}

static void parse_letter(OptionParser *parser, const OptionTable *const *tables) {
    const Option *option = find_option(parser, tables, *parser->letters, slice_of(parser->letters));
    const char *rest = parser->letters + 1;
    parser->letters = *rest && !option->argument ? rest : NULL;
    if (option->argument && *rest)
        parser->value = rest;
    else if (option->argument)
        take_value(parser, option);
}

bool options_next(OptionParser *parser, const OptionTable *const *tables) {
    parser->table = NULL;
    parser->value = NULL;
    while (!parser->letters) {
        const char *word = *parser->words;
        if (!word) return false;
        parser->words++;
        if (parser->options_ended || word[0] != '-' || !word[1]) {
            parser->value = word;
            return true;
        }
        if (word[1] != '-') {
            parser->letters = word + 1;
        } else if (word[2]) {
            parse_name(parser, tables, slice_of(word + 2));
            return true;
        } else {
            parser->options_ended = true;
        }
    }
    parse_letter(parser, tables);
    return true;
}

void options_append_help(Buffer *out, const OptionTable *table) {
    for (const Option *option = table->options; option < table->options + table->count; option++) {
        size_t start = out->count;
        buffer_printf(out, option->letter ? "  -%c" : "    ", option->letter);
        if (option->name) buffer_printf(out, "%s --%s", option->letter ? "," : " ", option->name);
        if (option->argument) buffer_printf(out, "%s%s", option->name ? "=" : "", option->argument);
        size_t width = out->count - start;
        buffer_repeat(out, ' ', width + 2 > HELP_COLUMN ? 2 : HELP_COLUMN - width);
        for (const char *help = option->help; *help; help++) {
            VECTOR_PUSH(*out, *help);
            if (*help == '\n') buffer_repeat(out, ' ', HELP_COLUMN);
        }
        VECTOR_PUSH(*out, '\n');
    }
}
