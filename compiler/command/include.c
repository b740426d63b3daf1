#include "compiler/command/include.h"

#include <errno.h>

#include "common/command/file.h"
#include "common/command/report.h"
#include "compiler/compile.h"

#define OUTSIDE "it is not beneath the source's own folder, or one named with -I"

/* Folders are real paths that end in a separator. */
typedef struct {
    FilePath source;        /* Empty if it is no ordinary file. */
    Buffer base;            /* What names are relative to: the source's folder, or else the current one. */
    VECTOR(Buffer) folders; /* Those that may be read: the source's, and then those of -I. */
} Search;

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

static bool is_beneath(Slice path, const Buffer *folder) {
    return path.length >= folder->count &&
           slices_equal(slice_range(path, 0, folder->count), buffer_slice(folder));
}

/* Follows the path from `start`, without leaving one of the folders that hold it. Returns NULL, or why not.
 */
static const char *resolve(const Search *search, Slice start, const char *path, FilePath *resolved) {
    const char *problem = OUTSIDE;
    Buffer whole = {0};
    buffer_printf(&whole, "%.*s%s", SLICE_ARGUMENTS(start), path);
    VECTOR_EACH(folder, search->folders) {
        if (!problem || !is_beneath(start, folder) || is_rooted(path) ||
            climbs_out(buffer_string(&whole) + folder->count))
            continue;
        if (!system_real_path(whole.items, resolved))
            problem =
                errno == ENOENT ? "there is no such file; -I DIR adds a folder to look in" : strerror(errno);
        else if (is_beneath(slice_of(resolved->text), folder))
            problem = NULL;
    }
    VECTOR_FREE(whole);
    return problem;
}

static void append_name(const Search *search, const char *file, Buffer *name) {
    const char *separators = system_separators();
    size_t shared = 0;
    for (size_t i = 0; i < search->base.count && file[i] == search->base.items[i]; i++)
        if (is_among(file[i], separators)) shared = i + 1;
    for (size_t i = shared; shared && i < search->base.count; i++)
        if (is_among(search->base.items[i], separators)) buffer_printf(name, "..%c", search->base.items[i]);
    buffer_append(name, slice_of(file + shared));
}

/* The name is one that append_name made. */
static bool find_named(const Search *search, const char *name, FilePath *resolved) {
    Buffer whole = {0};
    if (!is_rooted(name)) buffer_append(&whole, buffer_slice(&search->base));
    buffer_append(&whole, slice_of(name));
    bool exists = system_real_path(buffer_string(&whole), resolved);
    VECTOR_FREE(whole);
    VECTOR_EACH(folder, search->folders) {
        if (exists && is_beneath(slice_of(resolved->text), folder)) return true;
    }
    return false;
}

static const char *find_file(void *context, const char *from, const char *path, Buffer *name) {
    const Search *search = context;
    if (!search->folders.count)
        return "only a source that is a file can include others, unless -I names a folder";
    FilePath resolved, including = search->source;
    bool is_included = *from && find_named(search, from, &including);
    const char *problem = NULL;
    /* The source's folder, the including file's, and then the rest. A file that names itself means a later
     * namesake. */
    for (size_t i = 0; i <= search->folders.count; i++) {
        if (i == 1 && !is_included) continue;
        const char *why = resolve(
            search, i == 1 ? folder_of(including.text) : buffer_slice(&search->folders.items[i - (i > 0)]),
            path, &resolved);
        if (!why && strcmp(resolved.text, including.text) != 0) {
            if (strcmp(resolved.text, search->source.text) != 0) append_name(search, resolved.text, name);
            return NULL;
        }
        if (!why || !problem) problem = why ? why : "the includes go round in a loop";
    }
    return problem;
}

static const char *read_file(void *context, const char *name, Buffer *bytes) {
    FilePath resolved;
    if (!find_named(context, name, &resolved)) return OUTSIDE;
    int descriptor = system_open_at_once(resolved.text);
    if (descriptor < 0) return strerror(errno);
    FileStatus status;
    bool is_regular = system_status_of(descriptor, &status) && status.kind == KIND_REGULAR;
    if (is_regular) read_source(descriptor, name, bytes);
    system_close(descriptor);
    return is_regular ? NULL : "it is not an ordinary file";
}

static Buffer real_folder(const char *path) {
    FilePath real;
    FileStatus status;
    if (!system_real_path(path, &real) || !system_status(real.text, &status))
        fatal(STATUS_USAGE, "cannot use the folder %s for -I: %s", path, strerror(errno));
    if (status.kind != KIND_FOLDER) fatal(STATUS_USAGE, "-I takes a folder, and %s is none", path);
    Buffer folder = {0};
    buffer_append(&folder, slice_of(real.text));
    const char *last = file_name_of(real.text);
    if (*last) VECTOR_PUSH(folder, last[-1]);
    return folder;
}

Includer file_includer(const char *source_path, const char *const *folders, size_t count) {
    static Search search;
    FileStatus status;
    if (source_path && system_real_path(source_path, &search.source) &&
        system_status(search.source.text, &status) && status.kind == KIND_REGULAR) {
        buffer_append(&search.base, folder_of(search.source.text));
        VECTOR_PUSH(search.folders, search.base);
    } else if (count) {
        search.base = real_folder(".");
    }
    for (size_t i = 0; i < count; i++) VECTOR_PUSH(search.folders, real_folder(folders[i]));
    return (Includer){find_file, read_file, &search};
}

void read_source(int descriptor, const char *name, Buffer *bytes) {
    FileStatus status;
    bool too_large = system_status_of(descriptor, &status) && status.size > LARGEST_SOURCE;
    if (too_large || !file_read(descriptor, name, bytes, LARGEST_SOURCE + 1))
        fatal(STATUS_LIMIT, "%s is larger than the limit of %d MiB for a source", name, LARGEST_SOURCE >> 20);
}
