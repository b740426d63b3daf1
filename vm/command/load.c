#include "vm/command/load.h"

#include <stdlib.h>

#include "common/bytecode/ebc.h"
#include "common/command/file.h"
#include "common/command/payload.h"
#include "common/command/report.h"

/* The header comes first, so that a stream of something else, however long, is refused at once. One `extra`
 * byte shows whether anything follows. */
static BytecodeFile read_file(int descriptor, const char *name, size_t extra) {
    Buffer file = {0};
    bool ended = file_read(descriptor, name, &file, EBC_HEADER_SIZE);
    uint64_t length = ebc_promised_length(buffer_slice(&file));
    if (!ended && length >= EBC_HEADER_SIZE)
        file_read(descriptor, name, &file, (size_t)MIN(length - EBC_HEADER_SIZE + extra, SIZE_MAX - 1));
    return (BytecodeFile){name, buffer_slice(&file), file};
}

/* An executable of any kind, system or release has its bytecode in one piece, and the header's checksum tells
 * where. */
static void look_inside(int descriptor, BytecodeFile *file) {
    enum { LARGEST_EXECUTABLE = 1 << 30 };
    FileStatus status;
    if (ebc_promised_length(file->bytes) || !system_status_of(descriptor, &status) ||
        status.kind != KIND_REGULAR)
        return;
    file_read(descriptor, file->name, &file->storage, LARGEST_EXECUTABLE);
    for (Slice rest = file->bytes = buffer_slice(&file->storage); rest.length; rest = slice_from(rest, 1)) {
        uint64_t length = slice_starts_with(rest, EBC_MAGIC) ? ebc_promised_length(rest) : 0;
        if (!length) continue;
        file->bytes = slice_range(rest, 0, (size_t)MIN(length, rest.length));
        return;
    }
}

static BytecodeFile read_path(const char *path, bool may_be_executable) {
    int descriptor = file_open(path);
    BytecodeFile file = read_file(descriptor, path, 1);
    if (may_be_executable) look_inside(descriptor, &file);
    if (descriptor != STANDARD_INPUT) system_close(descriptor);
    return file;
}

static BytecodeFile read_built_in(const Builtin *builtin) {
    if (builtin->bytecode.length) return (BytecodeFile){command_name, .bytes = builtin->bytecode};
    const char *self = system_own_file();
    if (!self) fatal(STATUS_USAGE, "cannot find its own file; start it by its path");
    int descriptor = file_open(self);
    system_seek(descriptor, builtin->offset);
    BytecodeFile file = read_file(descriptor, command_name, 1);
    system_close(descriptor);
    return file;
}

BytecodeFiles load_files(const Settings *settings, const Builtin *builtin) {
    BytecodeFiles files = {0};
    if (is_self_contained(builtin)) VECTOR_PUSH(files, read_built_in(builtin));
    const char *variable = files.count ? NULL : system_variable(PAYLOAD_VARIABLE);
    int handed = variable ? (int)strtol(variable, NULL, 10) : -1;
    VECTOR_EACH(path, settings->paths)
        VECTOR_PUSH(files, handed >= 0 ? read_file(handed, *path, 0)
                                       : read_path(*path, settings->run.given[RUN_INFO]));
    if (handed >= 0) system_close(handed);
    if (!files.count) usage_error("name an .ebc file to run");
    return files;
}

void load_module(const BytecodeFile *file, Module *module) {
    Buffer problem = {0};
    if (!ebc_read(file->bytes, module, &problem))
        fatal(STATUS_USAGE, "%s: %s", file->name, buffer_string(&problem));
}
