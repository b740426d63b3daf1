#include "compiler/command/settings.h"

#include "common/base/suggestion.h"
#include "compiler/dialect.h"

enum {
    SET_OUTPUT,
    SET_LANGUAGE,
    SET_CODE,
    SET_INCLUDE,
    SET_RUN,
    SET_LEVEL,
    SET_EMBED,
    SET_STRIP,
    SET_EMIT,
    SET_ABOUT,
    SET_FORCE,
    SET_VM,
    SET_HELP,
    SET_VERSION
};

static const Option own_options[] = {
    [SET_OUTPUT] = {"output", 'o', "OUT", "where to write; the default is FILE with .ebc"},
    [SET_LANGUAGE] = {"lang", 0, "NAME", "the language, if the extension does not say"},
    [SET_CODE] = {"code", 'c', "CODE", "the program itself, in place of FILE; needs --lang"},
    [SET_INCLUDE] = {"include-dir", 'I', "DIR", "one more folder for `include` to read; may be repeated"},
    [SET_RUN] = {"run", 'r', NULL, "compile and run, leaving no file"},
    [SET_LEVEL] = {NULL, 'O', "0", "do not optimise"},
    [SET_EMBED] = {NULL, 'g', NULL, "embed the source text, for messages and tools"},
    [SET_STRIP] = {"strip", 0, NULL, "leave out source positions; convert to the shortest text"},
    [SET_EMIT] = {"emit", 0, "FORM",
                  "ebc (default), exe (a self-contained executable),\nhtml (a web page that runs "
                  "it),\nnative (a faster one, built by $CC or "
                  "cc), c (its C),\n"
                  "explain (what each part of the source means),\ntext (the source as UTF-8),\n"
                  "asm (bytecode as text), or a language to convert to"},
    [SET_ABOUT] = {"about", 0, "TEXT", "store this description, for --info and an executable's --help"},
    [SET_FORCE] = {"force", 0, NULL, "replace the output even if it was written by hand"},
    [SET_VM] = {"vm", 0, "FILE", "for --emit=exe: the esovm to copy, of any system"},
    [SET_HELP] = {"help", 'h', NULL, "show this text"},
    [SET_VERSION] = {"version", 0, NULL, "show the version"},
};

static const OptionTable own_table = {own_options, COUNT_OF(own_options)};
static const OptionTable dialect_table = {dialect_options, COUNT_OF(dialect_options)};
static const char *const packaging_names[PACKAGE_COUNT] = {
    [PACKAGE_EXECUTABLE] = "exe", [PACKAGE_PAGE] = "html", [PACKAGE_NATIVE] = "native", [PACKAGE_C] = "c"};

static _Noreturn void show_help(void) {
    Buffer text = {0};
    buffer_printf(&text, "Usage: esoc [OPTIONS] FILE\n"
                         "Compile FFLT, Whitespace, ><>, Fython, Wordy or Moon to bytecode for esovm.\n\n");
    options_append_help(&text, &own_table);
    buffer_printf(&text, "\nFor some languages:\n");
    options_append_help(&text, &dialect_table);
    buffer_printf(&text, "\nWith --run. Without it, -v, -s and --input are stored in the output, and "
                         "--seed\nvaries the text that --emit makes up:\n");
    options_append_help(&text, &run_option_table);
    buffer_printf(&text, "\nLanguages, with their extensions. Names that begin alike convert to each other,\n"
                         "and fflt converts to and from the whitespace ones:\n");
    for (const Language *language = languages; language < languages + language_count; language++) {
        const char *const *extensions = language->extensions;
        buffer_printf(&text, extensions[0] ? "  %-16s%s" : "  %s", language->name, extensions[0]);
        buffer_printf(&text, extensions[1] ? " %s\n" : "\n", extensions[1]);
    }
    buffer_printf(
        &text, "\nExamples:\n"
               "  esoc prog.fflt -o prog.ebc && esovm prog.ebc\n"
               "  esoc --run --lang=fish -c '*n;' -v 6 7\n"
               "  esoc --run --debug prog.moon\n"
               "  esoc --run --cases=tests prog.ws prog.fish\n"
               "  esoc prog.wordy --emit=explain\n"
               "  esoc prog.fya --emit=fython -o prog.py\n"
               "  esoc prog.fish --emit=native -o prog\n"
               "\nExit status: 0 success, 1 error in the program, 2 bad usage or file, 3 limit reached.\n");
    exit_with_text(&text);
}

static void take_dialect_option(Dialect *dialect, DialectOption option, const char *value) {
    Buffer problem = {0};
    if (!dialect_take(dialect, option, value, &problem)) usage_error("%s", buffer_string(&problem));
}

static const Language *require_language(const char *name) {
    const Language *language = language_named(name);
    if (language) return language;
    Suggestion suggestion = {.word = slice_of(name)};
    Buffer message = {0};
    for (size_t i = 0; i < language_count; i++) {
        suggestion_offer(&suggestion, languages[i].name);
        /* An extension is a likely way to misname a language. */
        const char *extension = languages[i].extensions[0];
        if (extension && slice_equals_any_case(slice_of(name), extension + 1))
            suggestion = (Suggestion){suggestion.word, slice_of(languages[i].name), 0};
    }
    suggestion_append(&message, &suggestion, "");
    for (size_t i = 0; i < language_count && !suggestion.nearest.length; i++)
        buffer_printf(&message, "%s%s", i ? ", " : "; the languages are ", languages[i].name);
    usage_error("unknown language '%s'%s", name, buffer_string(&message));
}

static void take_own_option(Settings *settings, int option, const char *value) {
    switch (option) {
    case SET_OUTPUT: settings->output = value; break;
    case SET_LANGUAGE: settings->language = require_language(value); break;
    case SET_CODE: settings->code = value; break;
    case SET_INCLUDE: VECTOR_PUSH(settings->include_folders, value); break;
    case SET_RUN: settings->run = true; break;
    case SET_LEVEL: settings->unoptimised = is_level_zero(value); break;
    case SET_EMBED: settings->product.keep = KEEP_SOURCE; break;
    case SET_STRIP: settings->product.keep = KEEP_NOTHING; break;
    case SET_EMIT: settings->emit_name = value; break;
    case SET_ABOUT: settings->about = value; break;
    case SET_FORCE: settings->force = true; break;
    case SET_VM: settings->vm = value; break;
    case SET_HELP: show_help();
    default: exit_with_version("esoc");
    }
}

void settings_choose_path(Settings *settings, const char *path) {
    settings->path = path;
    if (!settings->names_language) settings->language = language_of_file(path);
}

Settings settings_parse(char **words) {
    static const OptionTable *const tables[] = {&own_table, &dialect_table, &run_option_table, NULL};
    Settings settings = {.product.keep = KEEP_POSITIONS, .run_options = run_options_default()};
    for (OptionParser parser = {.words = words}; options_next(&parser, tables);) {
        if (parser.table == &own_table)
            take_own_option(&settings, parser.row, parser.value);
        else if (parser.table == &dialect_table)
            take_dialect_option(&settings.dialect, (DialectOption)parser.row, parser.value);
        else if (parser.table)
            run_options_take(&settings.run_options, &parser);
        else
            VECTOR_PUSH(settings.paths, parser.value);
    }
    if (settings.paths.count > 1 && !asks_for_comparison(&settings.run_options))
        usage_error("one source file at a time, but '%s' follows '%s'; --run with --cases or --repeat "
                    "compares several",
                    settings.paths.items[1], *settings.paths.items);
    if (settings.run) run_options_check(&settings.run_options, settings.paths.count);
    settings.names_language = settings.language;
    if (settings.paths.count) settings_choose_path(&settings, *settings.paths.items);
    if (!settings.path == !settings.code)
        usage_error(settings.path ? "give a file or -c, not both"
                                  : "name a source file, or give the program with -c");
    if (settings.run && (settings.output || settings.emit_name || settings.about))
        usage_error("--run writes nothing, so it takes no -o, --emit or --about");
    if (settings.run && settings.product.keep == KEEP_POSITIONS) settings.product.keep = KEEP_SOURCE;
    settings.dialect.seed = settings.run_options.seed;
    for (Packaging packaging = PACKAGE_NONE + 1; packaging < PACKAGE_COUNT && settings.emit_name; packaging++)
        if (slice_equals_any_case(slice_of(settings.emit_name), packaging_names[packaging]))
            settings.packaging = packaging;
    if (settings.vm && settings.packaging != PACKAGE_EXECUTABLE)
        usage_error("--vm names the esovm that --emit=exe copies; add that");
    return settings;
}

static void offer_form(const char *form, Buffer *list, Suggestion *suggestion) {
    buffer_printf(list, "%s%s", list->count ? ", " : "", form);
    suggestion_offer(suggestion, form);
}

static void resolve_emit(Settings *settings) {
    const char *name = settings->emit_name ? settings->emit_name : product_names[PRODUCT_BYTECODE];
    if (settings->packaging || product_choose(&settings->product, settings->language, name)) return;

    Suggestion suggestion = {.word = slice_of(name)};
    Buffer list = {0};
    for (ProductKind kind = 0; kind < PRODUCT_SOURCE; kind++)
        offer_form(product_names[kind], &list, &suggestion);
    for (Packaging packaging = PACKAGE_NONE + 1; packaging < PACKAGE_COUNT; packaging++)
        offer_form(packaging_names[packaging], &list, &suggestion);
    for (const Language *language = languages; language < languages + language_count; language++)
        if (language_converts(settings->language, language)) offer_form(language->name, &list, &suggestion);
    if (settings->product.target) suggestion.nearest.length = 0;
    suggestion_append(&list, &suggestion, "");
    usage_error("cannot emit '%s' from %s; it converts to %s", name, settings->language->name,
                buffer_string(&list));
}

static void refuse_run_options(const Settings *settings) {
    bool stores = settings->product.kind == PRODUCT_BYTECODE;
    if (settings->about && !stores) usage_error("--about is stored in compiled programs, and not in text");
    for (RunOption option = 0; option < RUN_OPTION_COUNT && !settings->run; option++)
        if (settings->run_options.given[option] && !(option <= RUN_INPUT && stores) &&
            !(option == RUN_SEED && settings->product.kind == PRODUCT_SOURCE))
            usage_error("--%s governs a run: add --run, or give it to esovm",
                        run_option_table.options[option].name);
}

void settings_resolve_for_bytecode(const Settings *settings) {
    if (settings->dialect.given)
        usage_error("--%s is for a source; bytecode has its options in it",
                    dialect_options[__builtin_ctz(settings->dialect.given)].name);
    refuse_run_options(settings);
}

void settings_resolve(Settings *settings) {
    Buffer problem = {0};
    if (!dialect_suits(&settings->dialect, settings->language, &problem))
        usage_error("%s", buffer_string(&problem));
    resolve_emit(settings);
    const bool *given = settings->run_options.given;
    if (settings->language->family->has_no_stack && (given[RUN_VALUE] || given[RUN_STRING]))
        usage_error("%s has no stack for -%c to fill", settings->language->name,
                    given[RUN_VALUE] ? 'v' : 's');
    refuse_run_options(settings);
}
