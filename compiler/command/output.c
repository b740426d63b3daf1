#include "compiler/command/output.h"

#include <string.h>

#include "common/bytecode/ebc.h"
#include "common/command/file.h"
#include "common/command/report.h"
#include "compiler/command/executable.h"
#include "compiler/script.h"

void output_check_distinct(const char *output, int source_descriptor) {
    FileStatus source, target;
    bool exists = strcmp(output, "-") == 0 ? system_status_of(STANDARD_OUTPUT, &target)
                                           : system_status(output, &target);
    if (exists && system_status_of(source_descriptor, &source) && source.kind == KIND_REGULAR &&
        same_file(&source, &target))
        fatal(STATUS_USAGE, "the output %s would overwrite the source; name another with -o", output);
}

void output_check_other_than(const char *output, const char *file, const char *what) {
    FileStatus copied, target;
    if (system_status(output, &target) && system_status(file, &copied) && same_file(&copied, &target))
        fatal(STATUS_USAGE, "the output %s would overwrite %s; name another with -o", output, what);
}

/* Whether the contents are, byte for byte, what esoc writes for the program that they hold. */
static bool is_written_by_esoc(Slice contents, const Language *form, uint64_t seed, bool strips) {
    Job job = {.language = form, .dialect.seed = seed, .is_language_forced = true};
    Product product = {.keep = strips ? KEEP_NOTHING : KEEP_POSITIONS};
    Buffer bytes = {0}, again = {0};
    buffer_append(&bytes, contents);
    bool is_same = product_choose(&product, form, form->name) && compile_prepare(&job, &bytes) &&
                   compile(&job, &product, &again) && slices_equal(buffer_slice(&again), contents);
    source_free(&job.source);
    VECTOR_FREE(bytes);
    VECTOR_FREE(again);
    return is_same;
}

/* The file may hold the form that is being written, or any of the language that it is named for. */
static bool can_be_written_again(Slice contents, const Language *named, const Settings *settings) {
    uint64_t seed = settings->dialect.seed;
    for (const Language *form = languages; form < languages + language_count; form++)
        if ((form == settings->product.target || (named && form->family == named->family)) &&
            (is_written_by_esoc(contents, form, seed, false) ||
             (settings->product.keep == KEEP_NOTHING && is_written_by_esoc(contents, form, seed, true)) ||
             (seed && is_written_by_esoc(contents, form, 0, false))))
            return true;
    return false;
}

/* Bytecode under a source's name is most often a conversion whose --emit was forgotten. */
static const char *advice_for_binary(const Language *named, const Settings *settings) {
    static Buffer advice;
    const Language *language = settings->language ? settings->language : language_named("asm");
    if (named->family->is_bytecode || language_converts(language, named))
        buffer_printf(&advice, "to convert the program, add --emit=%s", named->name);
    else
        buffer_printf(&advice, "there is no --emit=%s from %s, so name another with -o", named->name,
                      language->name);
    return buffer_string(&advice);
}

static void protect_contents(const char *output, const Language *named, const Settings *settings) {
    Buffer contents = {0};
    int descriptor = system_open(output);
    if (descriptor >= 0) {
        file_read(descriptor, output, &contents, LARGEST_SOURCE);
        system_close(descriptor);
    } else if (named || settings->product.target)
        fatal(STATUS_USAGE, "cannot read %s to see what would be lost; --force replaces it all the same",
              output);
    Slice all = buffer_slice(&contents);
    bool is_source = (named || settings->product.target || script_names_esoc(all)) && all.length &&
                     !slice_starts_with(all, EBC_MAGIC) && !executable_format(all);
    if (is_source && named && writes_binary(settings))
        fatal(STATUS_USAGE,
              "%s looks like %s source, and will not be replaced with bytecode without --force; %s", output,
              named->name, advice_for_binary(named, settings));
    if (is_source && !can_be_written_again(all, named, settings))
        fatal(
            STATUS_USAGE,
            "%s has text that esoc did not write, which would be lost; name another with -o, or add --force",
            output);
    VECTOR_FREE(contents);
}

void output_protect_source(const char *output, const Settings *settings) {
    if (settings->force || strcmp(output, "-") == 0 || system_names_stream(output)) return;
    FilePath target;
    system_follow_links(output, &target);
    const Language *named = language_of_file(output);
    if (!named) named = language_of_file(target.text);
    FileStatus status;
    if (system_status(output, &status)) {
        if (status.kind == KIND_REGULAR) protect_contents(output, named, settings);
    } else if (named && writes_binary(settings)) {
        Buffer message = {0};
        buffer_printf(&message, "%s is named like %s source, but gets bytecode; %s", output, named->name,
                      advice_for_binary(named, settings));
        report(SEVERITY_WARNING, NULL, (Position){0}, buffer_slice(&message));
        VECTOR_FREE(message);
    }
}

void output_save(const char *path, Slice contents, bool executable) {
    if (strcmp(path, "-") == 0)
        write_standard_output(contents);
    else if (!system_save(path, contents.bytes, contents.length, executable))
        file_fail_writing(path);
}
