#include "vm/command/load.h"

#include <stdlib.h>

#include "common/bytecode/ebc.h"
#include "common/command/file.h"
#include "common/command/options.h"
#include "common/command/payload.h"
#include "common/command/report.h"

static Slice built_in;
static uint64_t own_offset;

void load_built_in(Slice bytecode, uint64_t offset) {
    built_in = bytecode;
    own_offset = offset;
}

bool is_self_contained(void) {
    return own_offset || built_in.length;
}

static int open_bytecode(const char **path) {
    if (*path) return file_open(*path);
    *path = command_name;
    if (is_self_contained()) {
        const char *self = system_own_file();
        if (!self) fatal(STATUS_USAGE, "cannot find its own file; start it by its path");
        int descriptor = file_open(self);
        system_seek(descriptor, own_offset);
        return descriptor;
    }
    const char *handed = system_variable(PAYLOAD_VARIABLE);
    if (!handed) usage_error("name an .ebc file to run");
    return (int)strtol(handed, NULL, 10);
}

static Buffer read_bytecode(const char **name) {
    int descriptor = open_bytecode(name);
    const char *path = *name;
    /* The header first, so that a stream of something else, however long, is refused at once. One byte
     * more than it promises shows whether anything follows. */
    Buffer file = {0};
    bool ended = file_read(descriptor, path, &file, EBC_HEADER_SIZE);
    uint64_t length = ebc_promised_length(buffer_slice(&file));
    if (!ended && length >= EBC_HEADER_SIZE)
        file_read(descriptor, path, &file, (size_t)MIN(length - EBC_HEADER_SIZE + 1, SIZE_MAX - 1));
    if (descriptor != STANDARD_INPUT || strcmp(path, "-") != 0) system_close(descriptor);
    return file;
}

BytecodeFile load_file(const char *path) {
    Buffer storage = built_in.length ? (Buffer){0} : read_bytecode(&path);
    return (BytecodeFile){path ? path : command_name, built_in.length ? built_in : buffer_slice(&storage),
                          storage};
}

void load_module(const BytecodeFile *file, Module *module) {
    Buffer problem = {0};
    if (!ebc_read(file->bytes, module, &problem))
        fatal(STATUS_USAGE, "%s: %s", file->name, buffer_string(&problem));
}
