#include "compiler/command/unit.h"

#include "common/bytecode/ebc.h"
#include "common/command/file.h"
#include "common/command/report.h"
#include "compiler/command/include.h"
#include "compiler/command/store.h"

static void require_language(const Settings *settings, const char *name) {
    if (settings->language) return;
    if (!has_source_file(settings)) usage_error("name the program's language with --lang=NAME");
    const char *extension = extension_of(name);
    if (slice_equals_any_case(slice_of(extension), ".txt"))
        usage_error(
            "%s could be in any language; name it with --lang, as in --lang=wordy or --lang=fython-asm",
            name);
    usage_error("cannot tell the language of %s from its extension; name it with --lang=NAME", name);
}

static bool show_diagnostics(const Source *source) {
    Document document = source_document(source);
    VECTOR_EACH(said, source->diagnostics) {
        report(said->severity, &document, said->position, buffer_slice(&said->message));
    }
    return !source->errors;
}

bool unit_read(Unit *unit, Settings *settings, bool takes_bytecode) {
    const char *name = settings->code ? "<code>" : has_source_file(settings) ? settings->path : "<stdin>";
    *unit = (Unit){
        settings->code ? -1 : file_open(settings->path),
        .job = {{.name = name, .holds_back = settings->run && !asks_for_comparison(&settings->run_options)},
                settings->language,
                settings->dialect,
                .is_language_forced = settings->names_language}};
    /* Nobody types a #! line. */
    if (unit->descriptor >= 0 && system_is_terminal(unit->descriptor)) require_language(settings, name);
    if (settings->code)
        buffer_append(&unit->result, slice_of(settings->code));
    else
        read_source(unit->descriptor, name, &unit->result);
    unit->is_bytecode = takes_bytecode && slice_starts_with(buffer_slice(&unit->result), EBC_MAGIC);
    if (unit->is_bytecode) {
        Module module = read_module(name, buffer_slice(&unit->result));
        module_free(&module);
        return true;
    }
    if (!compile_prepare(&unit->job, &unit->result)) return show_diagnostics(&unit->job.source);
    settings->language = unit->job.language;
    require_language(settings, name);
    return true;
}

bool unit_build(Unit *unit, const Settings *settings) {
    if (unit->is_bytecode) return true;
    Job *job = &unit->job;
    Includer includer = file_includer(has_source_file(settings) ? settings->path : NULL,
                                      settings->include_folders.items, settings->include_folders.count);
    job->include = &includer;
    /* The tools show source instructions, which optimising would merge. */
    const bool *given = settings->run_options.given;
    bool inspected =
        given[RUN_DEBUG] || given[RUN_TICK] || given[RUN_TRACE] || given[RUN_PROFILE] || given[RUN_STACK];
    job->watched =
        inspected || settings->unoptimised || (settings->product.keep == KEEP_SOURCE && !settings->run);
    /* A file records no folder, so that it is the same wherever it was compiled. */
    Product product = settings->product;
    product.recorded_name = settings->run ? job->source.name : file_name_of(job->source.name);
    product.optimise = !settings->unoptimised && !inspected;
    compile(job, &product, &unit->result);
    job->include = NULL;
    return show_diagnostics(&job->source);
}
