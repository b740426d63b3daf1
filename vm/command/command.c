#include "vm/command/command.h"

#include <stdlib.h>

#include "common/bytecode/ebc.h"
#include "common/bytecode/listing.h"
#include "common/command/process.h"
#include "common/command/terminal.h"
#include "vm/command/describe.h"
#include "vm/command/load.h"
#include "vm/command/messages.h"
#include "vm/command/run.h"
#include "vm/command/signals.h"
#include "vm/command/streams.h"
#include "vm/compare/compare.h"
#include "vm/fast/driver.h"
#include "vm/inspect/inspect.h"
#include "vm/step.h"

/* For the report, which a signal may call for at any time. */
static const Machine *volatile measured;
static uint64_t start_time;

static Figures measure(void) {
    return run_measure(measured, start_time);
}

/* Native code counts no work, so a run that depends on the count is left to the VM. */
static void run_unwatched(Machine *vm, const Program *program, const Settings *settings,
                          const Builtin *builtin) {
    const bool *given = settings->run.given;
    Engine *engine = settings->plain                            ? run_plain
                     : given[RUN_MAX_WORK] || given[RUN_REPORT] ? run_fast
                                                                : builtin->engine;
    if (given[RUN_MAX_WORK] || given[RUN_REPORT] || (given[RUN_STATS] && engine == run_fast))
        machine_allow_pauses(vm, program);
    signals_run(vm, engine, builtin->context);
}

static Status run(Module *module, const Settings *settings, const Builtin *builtin, Session *session) {
    const RunOptions *options = &settings->run;
    Program program = program_prepare(module);
    Machine *vm = run_prepare(&program, options);
    measured = vm;
    streams_connect(vm, session);
    vm->on_warning = messages_warn;
    signals_protect_output(&vm->output);
    if (!options->report) signals_catch();

    Inspector *inspector = inspector_new(vm, options, session);
    if (inspector_needs_every_step(inspector))
        inspector_run(inspector);
    else
        run_unwatched(vm, &program, settings, builtin);

    /* Reports need memory too. */
    memory_account->limit = NO_MEMORY_LIMIT;
    memory_account->requests_left = 0;
    RunStatus status = run_conclude(vm, options);
    inspector_finish(inspector);
    signals_protect_output(NULL);
    if (!session || !session->restarts) summary_write(status, buffer_slice(&vm->message), run_fault(vm));
    measured = NULL;
    return exit_status_of(status);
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
    debugging->status = run(&module, debugging->settings, &(Builtin){0}, &debugging->session);
}

static Status debug(const BytecodeFile *file, const Settings *settings) {
    Debugging debugging = {file, settings, .session = {.account = memory_account}};
    do {
        debugging.session.restarts = false;
        debugging.session.replayed = 0;
        Arena arena;
        arena_open(&arena, settings->run.max_memory);
        Exhaustion exhaustion = memory_try(&arena.memory, debug_once, &debugging);
        measured = NULL;
        if (exhaustion) memory_exhausted(exhaustion);
        arena_close(&arena);
    } while (debugging.session.restarts);
    return debugging.status;
}

static _Noreturn void examine(const BytecodeFile *file, const Settings *settings) {
    Module module = {0};
    Buffer text = {0};
    load_module(file, &module);
    if (settings->wants_usage) describe_usage(&text, &module);
    if (settings->run.given[RUN_INFO]) describe_file(&text, &module, ebc_version_of(file->bytes));
    if (settings->run.given[RUN_DUMP]) listing_append_module(&text, &module);
    exit_with_text(&text);
}

static void limit_process(const RunOptions *options) {
    if (options->given[RUN_TIME_LIMIT]) signals_limit_time(options->time_limit);
    memory_account->limit = options->max_memory;
    /* For the tests: see tests/README.md. */
    const char *refusal = strstr(environment("ESOVM_STRESS"), "allocation=");
    if (refusal) memory_account->requests_left = strtoul(strchr(refusal, '=') + 1, NULL, 10);
}

int run_command(int argc, char **argv, const Builtin *builtin) {
    argv = system_start(argv);
    if (argc && is_self_contained(builtin)) command_name = file_name_of(argv[0]);
    process_prepare(signals_save_output);
    Settings settings = settings_read(argv + (argc > 0), is_self_contained(builtin));
    RunOptions *options = &settings.run;
    const bool *given = options->given;
    if (options->report) {
        start_time = system_clock();
        summary_expect(options->report, measure);
        summary_open();
        signals_catch();
    }
    streams_choose_input(options->input);
    if (asks_for_comparison(options) && !settings.wants_usage)
        return (int)compare(load_files(&settings, builtin), &settings);

    limit_process(options);
    BytecodeFile file = *load_files(&settings, builtin).items;
    if (settings.wants_usage || given[RUN_INFO] || given[RUN_DUMP] || given[RUN_VERIFY])
        examine(&file, &settings);
    if (!given[RUN_SEED] && !system_random(&options->seed)) options->seed = system_clock();
    if (given[RUN_DEBUG]) return (int)debug(&file, &settings);
    Module module = {0};
    load_module(&file, &module);
    VECTOR_FREE(file.storage);
    return (int)run(&module, &settings, builtin, NULL);
}
