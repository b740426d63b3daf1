/* esoc: reads a source, compiles or converts it, and writes or runs the result. */
#include "common/command/file.h"
#include "common/command/process.h"
#include "common/command/report.h"
#include "common/command/terminal.h"
#include "compiler/command/bundle.h"
#include "compiler/command/cc.h"
#include "compiler/command/output.h"
#include "compiler/command/run.h"
#include "compiler/command/store.h"
#include "compiler/command/unit.h"
#include "compiler/native/native.h"

static const char *output_path(const Settings *settings, const Carrier *carrier, Buffer *storage) {
    if (settings->output) return settings->output;
    if (!writes_binary(settings)) return "-";
    if (!has_source_file(settings))
        usage_error("there is no file name to go by: name the output with -o, or use --run");
    buffer_printf(storage, "%.*s%s", (int)(extension_of(settings->path) - settings->path), settings->path,
                  settings->packaging == PACKAGE_PAGE ? ".html"
                  : settings->packaging               ? carrier_extension(carrier)
                                                      : ".ebc");
    return buffer_string(storage);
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
    output_save(output, package(settings, carrier, name, store_values(settings, name, result)),
                settings->packaging == PACKAGE_EXECUTABLE || settings->packaging == PACKAGE_NATIVE);
}

static const char *checked_output(const Settings *settings, const Carrier *carrier, int source_descriptor,
                                  Buffer *storage) {
    const char *output = output_path(settings, carrier, storage);
    const char *input = settings->run_options.input;
    output_check_distinct(output, source_descriptor);
    if (carrier->path) output_check_other_than(output, carrier->path, "esovm itself");
    if (input) output_check_other_than(output, input, "the input");
    output_protect_source(output, settings);
    return output;
}

static void tell_size(const char *output, const Buffer *text) {
    if (!system_is_terminal(STANDARD_ERROR)) return;
    bool is_mid_line = strcmp(output, "-") == 0 && system_is_terminal(STANDARD_OUTPUT) && text->count &&
                       VECTOR_LAST(*text) != '\n';
    Buffer line = {0};
    buffer_printf(&line, "%s%zu byte%s\n", is_mid_line ? "\n" : "", text->count, text->count == 1 ? "" : "s");
    terminal_show(&line);
}

int main(int argc, char **argv) {
    argv = system_start(argv);
    command_name = "esoc";
    process_prepare(NULL);
    Settings settings = settings_parse(argv + (argc > 0));
    if (settings.run) run_sources(&settings);
    Carrier carrier = settings.packaging == PACKAGE_EXECUTABLE ? carrier_open(settings.vm) : (Carrier){0};
    Unit unit;
    if (!unit_read(&unit, &settings, settings.packaging != PACKAGE_NONE)) return STATUS_USAGE;
    if (unit.is_bytecode)
        settings_resolve_for_bytecode(&settings);
    else
        settings_resolve(&settings);
    const char *output = checked_output(&settings, &carrier, unit.descriptor, &(Buffer){0});
    if (!unit_build(&unit, &settings)) return STATUS_PROGRAM;
    deliver(&settings, &carrier, unit.job.source.name, output, buffer_slice(&unit.result));
    if (settings.product.kind == PRODUCT_SOURCE && settings.product.keep == KEEP_NOTHING)
        tell_size(output, &unit.result);
    return STATUS_SUCCESS;
}
