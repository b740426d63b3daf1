#include "compiler/command/output.h"

#include <string.h>

#include "common/bytecode/ebc.h"
#include "common/command/file.h"
#include "common/command/report.h"
#include "compiler/command/executable.h"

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

static bool is_compiled(const char *path) {
    Buffer start = {0};
    int descriptor = system_open(path);
    if (descriptor < 0) return false;
    file_read(descriptor, path, &start, EBC_HEADER_SIZE);
    system_close(descriptor);
    bool compiled =
        slice_starts_with(buffer_slice(&start), EBC_MAGIC) || executable_format(buffer_slice(&start));
    VECTOR_FREE(start);
    return compiled;
}

void output_check_binary(const char *output, const Language *language) {
    if (system_names_stream(output)) return;
    FilePath target;
    system_follow_links(output, &target);
    const Language *named = language_of_file(output);
    if (!named) named = language_of_file(target.text);
    FileStatus status;
    bool exists = system_status(output, &status);
    if (!named || (exists && (status.kind != KIND_REGULAR || is_compiled(output)))) return;

    Buffer cure = {0};
    if (named->family->is_bytecode || language_converts(language, named))
        buffer_printf(&cure, "to convert the program, add --emit=%s", named->name);
    else
        buffer_printf(&cure, "there is no --emit=%s from %s, so name another with -o", named->name,
                      language->name);
    if (exists)
        fatal(STATUS_USAGE, "%s looks like %s source, and will not be replaced with bytecode; %s", output,
              named->name, cure.items);
    Buffer message = {0};
    buffer_printf(&message, "%s is named like %s source, but gets bytecode; %s", output, named->name,
                  cure.items);
    report(SEVERITY_WARNING, NULL, (Position){0}, buffer_slice(&message));
    VECTOR_FREE(message);
    VECTOR_FREE(cure);
}

void output_save(const char *path, Slice contents, bool executable) {
    if (strcmp(path, "-") == 0)
        write_standard_output(contents);
    else if (!system_save(path, contents.bytes, contents.length, executable))
        file_fail_writing(path);
}
