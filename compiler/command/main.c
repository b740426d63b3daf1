/* esoc: reads a source, compiles or converts it, and writes or runs the result. */
#include "common/bytecode/ebc.h"
#include "common/command/file.h"
#include "common/command/process.h"
#include "common/command/report.h"
#include "common/command/terminal.h"
#include "compiler/command/bundle.h"
#include "compiler/command/cc.h"
#include "compiler/command/include.h"
#include "compiler/command/output.h"
#include "compiler/command/runtime.h"
#include "compiler/command/settings.h"
#include "compiler/native/native.h"

static bool has_source_file(const Settings *settings) {
    return settings->path && strcmp(settings->path, "-") != 0;
}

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

/* NULL when there is nothing to write. */
static const char *output_path(const Settings *settings, const Carrier *carrier, Buffer *storage) {
    if (settings->run || settings->output) return settings->output;
    if (!writes_binary(settings)) return "-";
    if (!has_source_file(settings))
        usage_error("there is no file name to go by: name the output with -o, or use --run");
    buffer_printf(storage, "%.*s%s", (int)(extension_of(settings->path) - settings->path), settings->path,
                  settings->packaging == PACKAGE_PAGE ? ".html"
                  : settings->packaging               ? carrier_extension(carrier)
                                                      : ".ebc");
    return buffer_string(storage);
}

static void show_diagnostics(const Source *source) {
    Document document = source_document(source);
    VECTOR_EACH(said, source->diagnostics) {
        report(said->severity, &document, said->position, buffer_slice(&said->message));
    }
}

static void build(Job *job, const Settings *settings, Buffer *result) {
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
    compile(job, &product, result);
    show_diagnostics(&job->source);
}

static Module read_module(const char *name, Slice bytecode) {
    Module module = {0};
    Buffer problem = {0};
    if (!ebc_read(bytecode, &module, &problem)) fatal(STATUS_USAGE, "%s: %s", name, buffer_string(&problem));
    return module;
}

static Slice make_native(const Settings *settings, const char *name, Slice bytecode) {
    Module module = read_module(name, bytecode);
    NativeSource source = native_write_c(&module, bytecode, strstr(environment("ESOVM_STRESS"), "regions"));
    if (source.is_partly_left)
        report(SEVERITY_NOTE, NULL, (Position){0},
               slice_of("this program is too large to compile whole, so part of it is left to the VM, at "
                        "esovm's speed"));
    if (settings->packaging == PACKAGE_C) return buffer_slice(&source.text);
    Buffer executable = {0};
    cc_build(&source, &executable);
    return buffer_slice(&executable);
}

static Slice package(const Settings *settings, Carrier *carrier, const char *name, Slice bytecode) {
    Buffer page = {0};
    switch (settings->packaging) {
    case PACKAGE_NONE: return bytecode;
    case PACKAGE_EXECUTABLE: bundle_executable(carrier, bytecode); return buffer_slice(&carrier->bytes);
    case PACKAGE_PAGE: bundle_page(file_name_of(name), bytecode, &page); return buffer_slice(&page);
    default: return make_native(settings, name, bytecode);
    }
}

static void deliver(const Settings *settings, Carrier *carrier, const char *name, const char *output,
                    Slice result) {
    if (writes_binary(settings) && strcmp(output, "-") == 0 && system_is_terminal(STANDARD_OUTPUT))
        usage_error("will not write binary output to a terminal; use --emit=asm to read it");
    if (settings->packaging == PACKAGE_NATIVE && strcmp(output, "-") != 0 && !system_can_save(output))
        file_fail_writing(output);
    output_save(output, package(settings, carrier, name, result),
                settings->packaging == PACKAGE_EXECUTABLE || settings->packaging == PACKAGE_NATIVE);
}

static const char *checked_output(const Settings *settings, const Carrier *carrier, int source_descriptor,
                                  Buffer *storage) {
    const char *output = output_path(settings, carrier, storage);
    if (output) output_check_distinct(output, source_descriptor);
    if (output && carrier->path) output_check_other_than(output, carrier->path, "esovm itself");
    if (output) output_protect_source(output, settings);
    return output;
}

int main(int argc, char **argv) {
    argv = system_start(argv);
    command_name = "esoc";
    process_prepare(NULL);
    Settings settings = settings_parse(argv + (argc > 0));
    const char *name = settings.code ? "<code>" : has_source_file(&settings) ? settings.path : "<stdin>";
    int descriptor = settings.code ? -1 : file_open(settings.path);
    bool takes_bytecode = settings.packaging != PACKAGE_NONE;
    Carrier carrier = settings.packaging == PACKAGE_EXECUTABLE ? carrier_open(settings.vm) : (Carrier){0};
    /* Nobody types a #! line. */
    if (descriptor >= 0 && system_is_terminal(descriptor)) require_language(&settings, name);

    Buffer bytes = {0}, default_output = {0}, result = {0};
    if (settings.code)
        buffer_append(&bytes, slice_of(settings.code));
    else
        read_source(descriptor, name, &bytes);
    if (takes_bytecode && slice_starts_with(buffer_slice(&bytes), EBC_MAGIC)) {
        settings_resolve_for_bytecode(&settings);
        if (!makes_c(&settings)) read_module(name, buffer_slice(&bytes));
        deliver(&settings, &carrier, name, checked_output(&settings, &carrier, descriptor, &default_output),
                buffer_slice(&bytes));
        return STATUS_SUCCESS;
    }
    Job job = {{.name = name, .holds_back = settings.run},
               settings.language,
               settings.dialect,
               .is_language_forced = settings.names_language};
    if (!compile_prepare(&job, &bytes)) {
        show_diagnostics(&job.source);
        return STATUS_USAGE;
    }
    settings.language = job.language;
    require_language(&settings, name);
    settings_resolve(&settings);
    const char *output = checked_output(&settings, &carrier, descriptor, &default_output);

    Includer includer = file_includer(has_source_file(&settings) ? settings.path : NULL,
                                      settings.include_folders.items, settings.include_folders.count);
    job.include = &includer;
    build(&job, &settings, &result);
    if (job.source.errors) return STATUS_PROGRAM;
    if (!output)
        runtime_run(buffer_slice(&result), &settings.run_options, settings.unoptimised,
                    buffer_string(&job.source.foreseen));
    deliver(&settings, &carrier, name, output, buffer_slice(&result));
    return STATUS_SUCCESS;
}
