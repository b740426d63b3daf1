#include "vm/command/command.h"

#include <stdlib.h>

#include "common/bytecode/listing.h"
#include "common/command/file.h"
#include "common/command/process.h"
#include "common/command/run_options.h"
#include "common/command/terminal.h"
#include "vm/command/load.h"
#include "vm/command/messages.h"
#include "vm/command/signals.h"
#include "vm/command/streams.h"
#include "vm/inspect/inspect.h"
#include "vm/step.h"

enum { OUTPUT_CAPACITY = 1 << 16 };

enum { OPTION_LEVEL, OPTION_HELP, OPTION_VERSION };

static const Option own_options[] = {
    [OPTION_LEVEL] = {NULL, 'O', "0", "run one bytecode instruction at a time"},
    [OPTION_HELP] = {"help", 'h', NULL, "show this text"},
    [OPTION_VERSION] = {"version", 0, NULL, "show the version"},
};

static const OptionTable own_table = {own_options, COUNT_OF(own_options)};

typedef struct {
    RunOptions run;
    const char *path;
    bool plain;
} Settings;

static _Noreturn void show_help(void) {
    Buffer text = {0};
    if (is_self_contained())
        buffer_printf(&text, "Usage: %s [OPTIONS]\nRun the program that is built into this file.\n\n",
                      command_name);
    else
        buffer_printf(&text, "Usage: esovm [OPTIONS] FILE.ebc\nRun a program that esoc has compiled.\n\n");
    options_append_help(&text, &run_option_table);
    options_append_help(&text, &own_table);
    if (!is_self_contained())
        buffer_printf(&text, "\nExamples:\n"
                             "  esovm prog.ebc < input.txt\n"
                             "  esovm factorial.ebc -v 20\n"
                             "  esovm --time-limit=2 --max-memory=256M entry.ebc\n"
                             "  esoc -g -O0 prog.fish && esovm --debug prog.ebc\n");
    buffer_printf(&text,
                  "\nExit status: 0 success, 1 run-time error, 2 bad usage or file, 3 limit reached.\n");
    exit_with_text(&text);
}

static Settings parse_command_line(char **words) {
    static const OptionTable *const tables[] = {&run_option_table, &own_table, NULL};
    Settings settings = {.run = run_options_default()};
    for (OptionParser parser = {.words = words}; options_next(&parser, tables);) {
        if (parser.table == &run_option_table)
            run_options_take(&settings.run, &parser);
        else if (!parser.table && (settings.path || is_self_contained()))
            usage_error("unexpected argument '%s'; -v and -s pass values to the program", parser.value);
        else if (!parser.table)
            settings.path = parser.value;
        else if (parser.row == OPTION_LEVEL)
            settings.plain = is_level_zero(parser.value);
        else if (parser.row == OPTION_HELP)
            show_help();
        else
            exit_with_version();
    }
    return settings;
}

static void fill_stack(Machine *vm, const RunOptions *options) {
    VECTOR_EACH(setting, options->settings) {
        if (setting->option == RUN_STRING) machine_push_text(vm, slice_of(setting->value));
        const char *refusal =
            setting->option == RUN_VALUE ? machine_push_number(vm, slice_of(setting->value)) : NULL;
        if (refusal) usage_error("-v %s%s", setting->value, refusal);
    }
}

static uint64_t choose_seed(const RunOptions *options) {
    uint64_t seed = options->seed;
    if (!options->given[RUN_SEED] && !system_random(&seed)) seed = system_clock();
    return seed;
}

/* For the tests: see tests/README.md. */
static const char *stress(void) {
    return environment("ESOVM_STRESS");
}

static void describe_exhaustion(Machine *vm, size_t limit) {
    vm->message.count = 0;
    if (vm->exhaustion == EXHAUSTED_LIMIT)
        buffer_printf(&vm->message, "memory limit of %g MiB reached (--max-memory)",
                      (double)limit / (1 << 20));
    else
        buffer_printf(&vm->message, "%s", exhaustion_message(vm->exhaustion));
}

static Status run(Module *module, const Settings *settings, const Builtin *builtin, Session *session) {
    const RunOptions *options = &settings->run;
    Program program = program_prepare(module);
    Machine *vm = machine_new(&program, OUTPUT_CAPACITY);
    streams_connect(vm, session);
    vm->random.state = options->seed;
    vm->on_warning = messages_warn;
    machine_stress(vm, stress());
    fill_stack(vm, options);
    signals_protect_output(&vm->output);

    Inspector *inspector = inspector_new(vm, options, session);
    bool watched = inspector_needs_every_step(inspector);
    Stop stop = watched           ? inspector_run(inspector)
                : settings->plain ? signals_run(vm, run_plain, NULL)
                                  : signals_run(vm, builtin->engine, builtin->context);

    /* Reports need memory too. */
    memory_account->limit = NO_MEMORY_LIMIT;
    memory_account->requests_left = 0;
    if (stop == STOP_EXHAUSTED) describe_exhaustion(vm, options->max_memory);
    inspector_finish(inspector);
    signals_protect_output(NULL);
    return stop == STOP_HALTED ? STATUS_SUCCESS : stop == STOP_FAILED ? STATUS_PROGRAM : STATUS_LIMIT;
}

typedef struct {
    const BytecodeFile *file;
    const Settings *settings;
    Session session;
    Status status;
} Debugging;

static void debug_once(void *context) {
    Debugging *debugging = context;
    Module module = {0};
    load_module(debugging->file, &module);
    debugging->status = run(&module, debugging->settings, NULL, &debugging->session);
}

static Status debug(const BytecodeFile *file, const Settings *settings) {
    Debugging debugging = {file, settings, .session = {.account = memory_account}};
    do {
        debugging.session.restarts = false;
        debugging.session.replayed = 0;
        Arena arena;
        arena_open(&arena, settings->run.max_memory);
        Exhaustion exhaustion = memory_try(&arena.memory, debug_once, &debugging);
        if (exhaustion) memory_exhausted(exhaustion);
        arena_close(&arena);
    } while (debugging.session.restarts);
    return debugging.status;
}

int run_command(int argc, char **argv, const Builtin *builtin) {
    argv = system_start(argv);
    load_built_in(builtin->bytecode, builtin->offset);
    if (argc && is_self_contained()) command_name = file_name_of(argv[0]);
    process_prepare(signals_save_output);
    Settings settings = parse_command_line(argv + (argc > 0));
    if (settings.run.given[RUN_TIME_LIMIT]) signals_limit_time(settings.run.time_limit);
    memory_account->limit = settings.run.max_memory;
    const char *refusal = strstr(stress(), "allocation=");
    if (refusal) memory_account->requests_left = strtoul(strchr(refusal, '=') + 1, NULL, 10);

    const bool *given = settings.run.given;
    settings.run.seed = choose_seed(&settings.run);
    BytecodeFile file = load_file(settings.path);
    if (given[RUN_DEBUG] && !given[RUN_DUMP] && !given[RUN_VERIFY]) return (int)debug(&file, &settings);
    Module module = {0};
    load_module(&file, &module);
    VECTOR_FREE(file.storage);
    if (given[RUN_DUMP]) {
        Buffer listing = {0};
        listing_append_module(&listing, &module);
        exit_with_text(&listing);
    }
    return (int)(given[RUN_VERIFY] ? STATUS_SUCCESS : run(&module, &settings, builtin, NULL));
}
