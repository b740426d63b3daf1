#include "compiler/command/runtime.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/command/file.h"
#include "common/command/payload.h"
#include "common/command/report.h"

static bool holds_runtime(Buffer *path, Slice folder) {
    path->count = 0;
    buffer_printf(path, "%.*s/esovm", SLICE_ARGUMENTS(folder.length ? folder : slice_of(".")));
    struct stat status;
    return stat(buffer_string(path), &status) == 0 && S_ISREG(status.st_mode) &&
           access(path->items, X_OK) == 0;
}

/* Empty if it cannot be told. */
static Slice own_folder(char self[PATH_MAX]) {
    bool located = realpath("/proc/self/exe", self) || realpath((const char *)getauxval(AT_EXECFN), self);
    return (Slice){self, located ? (size_t)(strrchr(self, '/') - self) : 0};
}

bool runtime_find_library(Buffer *path) {
    static const char *const places[] = {"/", "/../lib/esovm/"};
    char self[PATH_MAX];
    Slice folder = own_folder(self);
    for (size_t i = 0; i < COUNT_OF(places) && folder.length; i++) {
        path->count = 0;
        buffer_printf(path, "%.*s%s" NATIVE_LIBRARY, SLICE_ARGUMENTS(folder), places[i]);
        if (access(path->items, R_OK) == 0) return true;
    }
    return false;
}

static void find_runtime(Buffer *path) {
    char self[PATH_MAX];
    Slice beside = own_folder(self);
    if (beside.length && holds_runtime(path, beside)) return;
    const char *folders = getenv("PATH");
    for (Slice rest = slice_of(folders ? folders : ""); rest.length;) {
        size_t length = slice_find(rest, ':');
        if (holds_runtime(path, slice_range(rest, 0, length))) return;
        rest = slice_from(rest, MIN(length + 1, rest.length));
    }
    fatal(STATUS_USAGE, "cannot find esovm beside esoc or on PATH");
}

/* A file with no name, on a descriptor that cannot be taken for a standard stream. */
static int hand_over(Slice bytecode) {
    int made = memfd_create("bytecode", MFD_CLOEXEC);
    if (made < 0) made = open(P_tmpdir, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    int descriptor = made < 0 ? -1 : fcntl(made, F_DUPFD, STDERR_FILENO + 1);
    if (descriptor < 0 || !file_write_all(descriptor, bytecode) || lseek(descriptor, 0, SEEK_SET) != 0)
        fatal(STATUS_USAGE, "cannot pass the bytecode to esovm: %s", strerror(errno));
    return descriptor;
}

void runtime_run(Slice bytecode, const RunOptions *options, bool plain, const char *foreseen) {
    Buffer path = {0}, descriptor = {0};
    find_runtime(&path);
    buffer_printf(&descriptor, "%d", hand_over(bytecode));
    setenv(PAYLOAD_VARIABLE, buffer_string(&descriptor), true);
    setenv(FORESEEN_VARIABLE, foreseen, true);

    VECTOR(char *) arguments = {0};
    VECTOR_PUSH(arguments, path.items);
    if (plain) VECTOR_PUSH(arguments, "-O0");
    VECTOR_EACH(setting, options->settings) {
        Buffer word = {0};
        buffer_printf(&word, setting->value ? "--%s=%s" : "--%s",
                      run_option_table.options[setting->option].name, setting->value);
        VECTOR_PUSH(arguments, word.items);
    }
    VECTOR_PUSH(arguments, NULL);
    execv(path.items, arguments.items);
    fatal(STATUS_USAGE, "cannot run %s: %s", path.items, strerror(errno));
}

static bool needs_shared_libraries(Slice image) {
    ElfW(Ehdr) header;
    ElfW(Phdr) segment;
    if (image.length < sizeof header) return false;
    memcpy(&header, image.bytes, sizeof header);
    for (size_t i = 0; i < header.e_phnum && header.e_phoff <= image.length; i++) {
        size_t at = header.e_phoff + i * sizeof segment;
        if (at + sizeof segment > image.length) break;
        memcpy(&segment, image.bytes + at, sizeof segment);
        if (segment.p_type == PT_INTERP) return true;
    }
    return false;
}

void runtime_bundle(Slice bytecode, Buffer *executable) {
    Buffer path = {0};
    find_runtime(&path);
    int descriptor = file_open(path.items);
    file_read(descriptor, path.items, executable, SIZE_MAX - 1);
    close(descriptor);

    char *found = memmem(executable->items, executable->count, PAYLOAD_MARKER, sizeof PAYLOAD_MARKER);
    if (!found || executable->items + executable->count - found < (ptrdiff_t)sizeof(PayloadRecord))
        fatal(STATUS_USAGE, "%s is not an esovm that can carry a program", path.items);
    PayloadRecord record = {PAYLOAD_MARKER, executable->count};
    memcpy(found, &record, sizeof record);
    if (needs_shared_libraries(buffer_slice(executable)))
        report(SEVERITY_WARNING, NULL, (Position){0},
               slice_of("esovm was built with STATIC=no, so the executable needs GMP's shared library"));
    buffer_append(executable, bytecode);
    VECTOR_FREE(path);
}
