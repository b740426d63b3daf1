#include "vm/compare/cases.h"

#include <errno.h>
#include <stdlib.h>

#include "common/command/file.h"
#include "common/command/report.h"
#include "common/numbers/numeral.h"

typedef struct {
    Slice stem;
    const char *path;
    bool is_input;
} CaseFile;

typedef VECTOR(CaseFile) CaseFiles;

static int by_stem(const void *first, const void *second) {
    const CaseFile *x = first, *y = second;
    Slice a = x->stem, b = y->stem;
    for (; a.length && b.length; a = slice_from(a, 1), b = slice_from(b, 1)) {
        size_t here = numeral_count_digits(a), there = numeral_count_digits(b);
        if (here && there && here != there) return here < there ? -1 : 1;
        if (*a.bytes != *b.bytes) return (unsigned char)*a.bytes - (unsigned char)*b.bytes;
    }
    return a.length || b.length         ? (a.length ? 1 : -1)
           : x->is_input != y->is_input ? y->is_input - x->is_input
                                        : strcmp(x->path, y->path);
}

/* Each input comes just before its answers. */
static CaseFiles list_files(const char *folder) {
    if (!system_open_folder(folder))
        fatal(STATUS_USAGE, "cannot read the folder %s: %s", folder, strerror(errno));
    CaseFiles files = {0};
    for (const char *name; (name = system_next_name());) {
        Slice extension = slice_of(extension_of(name));
        bool is_input = slice_equals_any_case(extension, ".in");
        /* A Mac leaves a ._NAME.in beside each file that it packs. */
        if (*name == '.' || !(is_input || slice_equals_any_case(extension, ".out") ||
                              slice_equals_any_case(extension, ".ans")))
            continue;
        Buffer path = {0};
        buffer_printf(&path, is_among(folder[strlen(folder) - 1], system_separators()) ? "%s%s" : "%s/%s",
                      folder, name);
        Slice stem =
            slice_range(buffer_slice(&path), path.count - strlen(name), path.count - extension.length);
        VECTOR_PUSH(files, (CaseFile){stem, path.items, is_input});
    }
    if (files.count) qsort(files.items, files.count, sizeof *files.items, by_stem);
    return files;
}

void cases_read(const char *path, Buffer *contents, bool exact) {
    int descriptor = file_open(path);
    contents->count = 0;
    file_read(descriptor, path, contents, SIZE_MAX - 1);
    system_close(descriptor);
    Slice all = buffer_slice(contents);
    if (!exact && (slice_starts_with(all, "\xFF\xFE") || slice_starts_with(all, "\xFE\xFF")))
        fatal(STATUS_USAGE, "%s is UTF-16; save it as UTF-8, or give --exact to take its bytes as they are",
              path);
}

static void require_same(const char *one, const char *other) {
    Buffer a = {0}, b = {0};
    cases_read(one, &a, true);
    cases_read(other, &b, true);
    if (!slices_equal(buffer_slice(&a), buffer_slice(&b)))
        fatal(STATUS_USAGE, "%s and %s differ, and either could be the right answer; remove one", one, other);
    VECTOR_FREE(a);
    VECTOR_FREE(b);
}

TestCases cases_find(const char *folder) {
    CaseFiles files = list_files(folder);
    TestCases cases = {0};
    VECTOR_EACH(file, files) {
        TestCase *last = cases.count ? &VECTOR_LAST(cases) : NULL;
        if (file->is_input) {
            Buffer name = {0};
            buffer_append(&name, file->stem);
            VECTOR_PUSH(cases, (TestCase){buffer_string(&name), file->path, NULL});
        } else if (last && slice_equals(file->stem, last->name)) {
            if (last->expected_path) require_same(last->expected_path, file->path);
            last->expected_path = file->path;
        }
    }
    if (!cases.count)
        fatal(STATUS_USAGE, "the folder %s holds no case: no file in it is named NAME.in", folder);
    VECTOR_FREE(files);
    return cases;
}
