#include "common/command/file.h"

#include <errno.h>
#include <string.h>

#include "common/command/report.h"

int file_open(const char *path) {
    if (strcmp(path, "-") == 0) return STANDARD_INPUT;
    int descriptor = system_open(path);
    if (descriptor < 0) fatal(STATUS_USAGE, "cannot read %s: %s", path, strerror(errno));
    FileStatus status;
    if (system_status_of(descriptor, &status) && status.kind == KIND_FOLDER)
        fatal(STATUS_USAGE, "%s is a folder; name a file inside it", path);
    return descriptor;
}

bool file_read(int descriptor, const char *name, Buffer *contents, size_t most) {
    enum { FIRST_READ = 4096 };
    FileStatus status;
    if (system_status_of(descriptor, &status) && status.kind == KIND_REGULAR)
        VECTOR_RESERVE(*contents, (size_t)MIN(status.size, most) + 1);
    while (most) {
        if (contents->count == contents->capacity) VECTOR_RESERVE(*contents, FIRST_READ);
        size_t room = MIN(contents->capacity - contents->count, most);
        ptrdiff_t count = system_read(descriptor, contents->items + contents->count, room, NULL);
        if (count < 0) fatal(STATUS_USAGE, "cannot read %s: %s", name, strerror(errno));
        if (count == 0) return true;
        contents->count += (size_t)count;
        most -= (size_t)count;
    }
    return false;
}

bool file_load(const char *path, Buffer *contents) {
    int descriptor = system_open(path);
    if (descriptor < 0) return false;
    file_read(descriptor, path, contents, SIZE_MAX - 1);
    system_close(descriptor);
    return true;
}

void file_fail_writing(const char *name) {
    if (errno != EPIPE) fatal(STATUS_USAGE, "cannot write %s: %s", name, strerror(errno));
    if (before_early_exit) before_early_exit(STATUS_USAGE, NULL);
    system_end_by(SIGNAL_CLOSED_PIPE);
}

void write_standard_output(Slice bytes) {
    if (!system_write(STANDARD_OUTPUT, bytes.bytes, bytes.length)) file_fail_writing("standard output");
}

bool same_file(const FileStatus *a, const FileStatus *b) {
    return a->device == b->device && a->index == b->index;
}
