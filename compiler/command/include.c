#include "compiler/command/include.h"

#include <errno.h>

#include "common/command/file.h"
#include "common/command/report.h"
#include "compiler/compile.h"

#define OUTSIDE "it is not beneath the source's own folder"

/* Where there are drives, a colon also names a file's hidden streams. */
static bool is_rooted(const char *path) {
    const char *separators = system_separators();
    return strspn(path, separators) || (strchr(separators, ':') && strchr(path, ':'));
}

/* Told from the spelling alone, so that a source cannot learn what exists outside. */
static bool climbs_out(const char *path) {
    const char *separators = system_separators();
    for (ptrdiff_t depth = 0; *(path += strspn(path, separators));) {
        Slice part = {path, strcspn(path, separators)};
        path += part.length;
        depth += slice_equals(part, "..") ? -1 : !slice_equals(part, ".");
        if (depth < 0) return true;
    }
    return false;
}

/* Returns NULL, or why not. */
static const char *resolve(Slice folder, Slice within, const char *path, FilePath *resolved) {
    Buffer whole = {0};
    buffer_printf(&whole, "%.*s%.*s%s", SLICE_ARGUMENTS(folder), SLICE_ARGUMENTS(within), path);
    const char *problem = is_rooted(path) || climbs_out(buffer_string(&whole) + folder.length) ? OUTSIDE
                          : !system_real_path(whole.items, resolved)                  ? strerror(errno)
                          : strncmp(resolved->text, folder.bytes, folder.length) != 0 ? OUTSIDE
                                                                                      : NULL;
    VECTOR_FREE(whole);
    return problem;
}

static const char *locate(const char *source_path, const char *from, const char *path, FilePath *resolved,
                          Buffer *name) {
    FilePath source;
    FileStatus status;
    if (!system_real_path(source_path, &source) || !system_status(source.text, &status) ||
        status.kind != KIND_REGULAR)
        return "the source is not an ordinary file, so it has no folder";
    Slice folder = folder_of(source.text);
    const char *problem = resolve(folder, slice_of(""), path, resolved);
    if (problem && resolve(folder, folder_of(from), path, resolved)) return problem;
    if (name && strcmp(resolved->text, source.text) != 0)
        buffer_append(name, slice_of(resolved->text + folder.length));
    return NULL;
}

static const char *find_file(const char *source_path, const char *from, const char *path, Buffer *name) {
    FilePath resolved;
    return locate(source_path, from, path, &resolved, name);
}

static const char *read_file(const char *source_path, const char *name, Buffer *bytes) {
    FilePath resolved;
    const char *problem = locate(source_path, "", name, &resolved, NULL);
    if (problem) return problem;
    int descriptor = system_open_at_once(resolved.text);
    if (descriptor < 0) return strerror(errno);
    FileStatus status;
    bool is_regular = system_status_of(descriptor, &status) && status.kind == KIND_REGULAR;
    if (is_regular) read_source(descriptor, name, bytes);
    system_close(descriptor);
    return is_regular ? NULL : "it is not an ordinary file";
}

const Includer file_includer = {find_file, read_file};

void read_source(int descriptor, const char *name, Buffer *bytes) {
    FileStatus status;
    bool too_large = system_status_of(descriptor, &status) && status.size > LARGEST_SOURCE;
    if (too_large || !file_read(descriptor, name, bytes, LARGEST_SOURCE + 1))
        fatal(STATUS_LIMIT, "%s is larger than the limit of %d MiB for a source", name, LARGEST_SOURCE >> 20);
}
