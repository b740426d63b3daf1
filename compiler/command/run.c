#include "compiler/command/run.h"

#include "common/bytecode/ebc.h"
#include "common/command/summary.h"
#include "compiler/command/runtime.h"
#include "compiler/command/unit.h"
#include "compiler/dialect.h"

static const Diagnostic *first_error(const Source *source) {
    const Diagnostic *said = source->diagnostics.items;
    while (said->severity != SEVERITY_ERROR) said++;
    return said;
}

/* A source that does not compile enters a comparison as a program that fails with its first error. */
static void write_failure(Buffer *bytecode, Slice message, Whereabouts origin) {
    Module module = {.has_positions = true};
    buffer_append(&module.file_name, origin.file);
    module_append(&module, (Instruction){OP_FAIL, .text = module_add_text(&module, message)},
                  origin.position);
    ebc_write(bytecode, &module);
}

/* Among several programs, a language's option is for those that take it. Returns the ones that it took. */
static unsigned resolve(Unit *unit, Settings *own) {
    if (own->paths.count > 1) {
        unsigned taken = unit->is_bytecode ? 0 : language_options(own->language);
        unit->job.dialect.given &= taken;
        own->dialect.given &= taken;
    }
    if (unit->is_bytecode)
        settings_resolve_for_bytecode(own);
    else
        settings_resolve(own);
    return own->dialect.given;
}

static unsigned add_program(Payload *payload, Settings own) {
    Unit unit;
    bool is_read = unit_read(&unit, &own, true);
    unsigned taken = is_read ? resolve(&unit, &own) : own.dialect.given;
    Source *source = &unit.job.source;
    VECTOR_PUSH(payload->names, (char *)source->name);
    if (is_read && unit_build(&unit, &own)) {
        if (payload->bytecode.count)
            buffer_append(&payload->bytecode, buffer_slice(&unit.result));
        else
            payload->bytecode = unit.result;
        payload->foreseen = buffer_string(&source->foreseen);
    } else {
        Document document = source_document(source);
        Slice message = buffer_slice(&first_error(source)->message);
        Whereabouts origin = document_origin(&document, first_error(source)->position);
        if (!asks_for_comparison(&own.run_options)) {
            summary_write(ENDED_ERROR, message, origin);
            system_exit(is_read ? STATUS_PROGRAM : STATUS_USAGE);
        }
        write_failure(&payload->bytecode, message, origin);
    }
    if (unit.descriptor > STANDARD_INPUT) system_close(unit.descriptor);
    return taken;
}

void run_sources(const Settings *settings) {
    summary_expect(settings->run_options.report, NULL);
    Payload payload = {.foreseen = ""};
    unsigned unused = settings->dialect.given;
    for (size_t i = 0; i < MAX(settings->paths.count, 1); i++) {
        Settings own = *settings;
        if (own.path) settings_choose_path(&own, own.paths.items[i]);
        unused &= ~add_program(&payload, own);
    }
    if (unused)
        usage_error("--%s applies to none of these programs", dialect_options[__builtin_ctz(unused)].name);
    runtime_run(&payload, &settings->run_options, settings->unoptimised);
}
