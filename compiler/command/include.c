#include "compiler/command/include.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/command/file.h"
#include "common/command/report.h"
#include "compiler/compile.h"

#define OUTSIDE "it is not beneath the source's own folder"

/* Told from the spelling alone, so that a source cannot learn what exists outside. */
static bool climbs_out(Slice path) {
    for (ptrdiff_t depth = 0; path.length;) {
        Slice part = slice_range(path, 0, slice_find(path, '/'));
        path = slice_from(path, MIN(part.length + 1, path.length));
        depth += slice_equals(part, "..") ? -1 : part.length && !slice_equals(part, ".");
        if (depth < 0) return true;
    }
    return false;
}

/* Returns NULL, or why not. */
static const char *resolve(Slice folder, Slice within, const char *path, char resolved[PATH_MAX]) {
    Buffer whole = {0};
    buffer_printf(&whole, "%.*s%.*s%s", SLICE_ARGUMENTS(folder), SLICE_ARGUMENTS(within), path);
    const char *problem = *path == '/' || climbs_out(slice_from(buffer_slice(&whole), folder.length))
                              ? OUTSIDE
                          : !realpath(buffer_string(&whole), resolved)          ? strerror(errno)
                          : strncmp(resolved, folder.bytes, folder.length) != 0 ? OUTSIDE
                                                                                : NULL;
    VECTOR_FREE(whole);
    return problem;
}

static Slice folder_of(const char *path) {
    return (Slice){path, (size_t)(file_name_of(path) - path)};
}

static const char *locate(const char *source_path, const char *from, const char *path,
                          char resolved[PATH_MAX], Buffer *name) {
    char source[PATH_MAX];
    struct stat status;
    if (!realpath(source_path, source) || stat(source, &status) != 0 || !S_ISREG(status.st_mode))
        return "the source is not an ordinary file, so it has no folder";
    const char *problem = resolve(folder_of(source), slice_of(""), path, resolved);
    if (problem && resolve(folder_of(source), folder_of(from), path, resolved)) return problem;
    if (name && strcmp(resolved, source) != 0)
        buffer_append(name, slice_of(resolved + folder_of(source).length));
    return NULL;
}

static const char *find_file(const char *source_path, const char *from, const char *path, Buffer *name) {
    char resolved[PATH_MAX];
    return locate(source_path, from, path, resolved, name);
}

static const char *read_file(const char *source_path, const char *name, Buffer *bytes) {
    char resolved[PATH_MAX];
    const char *problem = locate(source_path, "", name, resolved, NULL);
    if (problem) return problem;
    /* Opening a pipe would wait. */
    int descriptor = open(resolved, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0) return strerror(errno);
    struct stat status;
    bool is_regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    if (is_regular) read_source(descriptor, name, bytes);
    close(descriptor);
    return is_regular ? NULL : "it is not an ordinary file";
}

const Includer file_includer = {find_file, read_file};

void read_source(int descriptor, const char *name, Buffer *bytes) {
    struct stat status;
    bool too_large = fstat(descriptor, &status) == 0 && status.st_size > LARGEST_SOURCE;
    if (too_large || !file_read(descriptor, name, bytes, LARGEST_SOURCE + 1))
        fatal(STATUS_LIMIT, "%s is larger than the limit of %d MiB for a source", name, LARGEST_SOURCE >> 20);
}
