#include "compiler/command/output.h"

#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/bytecode/ebc.h"
#include "common/command/file.h"
#include "common/command/report.h"

void output_check_distinct(const char *output, int source_descriptor) {
    struct stat source, target;
    bool exists = (strcmp(output, "-") == 0 ? fstat(STDOUT_FILENO, &target) : stat(output, &target)) == 0;
    if (exists && fstat(source_descriptor, &source) == 0 && S_ISREG(source.st_mode) &&
        source.st_dev == target.st_dev && source.st_ino == target.st_ino)
        fatal(STATUS_USAGE, "the output %s would overwrite the source; name another with -o", output);
}

/* Where the path leads, which need not exist. A loop of links is left for the system to refuse. */
static Buffer follow_links(const char *path) {
    enum { MOST_LINKS = 40 };
    Buffer target = {0};
    buffer_append(&target, slice_of(path));
    char link[PATH_MAX];
    ptrdiff_t length;
    for (int i = 0; i < MOST_LINKS && (length = readlink(buffer_string(&target), link, sizeof link)) > 0;
         i++) {
        target.count = *link == '/' ? 0 : (size_t)(file_name_of(target.items) - target.items);
        buffer_append(&target, (Slice){link, (size_t)length});
    }
    buffer_string(&target);
    return target;
}

static bool is_compiled(const char *path) {
    char start[SELFMAG];
    int descriptor = file_try_open(path);
    if (descriptor < 0) return false;
    bool whole = file_read_some(descriptor, start, sizeof start) == sizeof start;
    close(descriptor);
    return whole && (memcmp(start, EBC_MAGIC, sizeof start) == 0 || memcmp(start, ELFMAG, sizeof start) == 0);
}

/* These name a file that is already open, which renaming would not reach. */
static bool names_descriptor(Slice path) {
    return slice_starts_with(path, "/dev/std") || slice_starts_with(path, "/dev/fd/") ||
           slice_starts_with(path, "/proc/");
}

void output_check_binary(const char *output, const Language *language) {
    if (names_descriptor(slice_of(output))) return;
    Buffer target = follow_links(output), cure = {0};
    const Language *named = language_of_file(output);
    if (!named) named = language_of_file(target.items);
    VECTOR_FREE(target);
    struct stat status;
    bool exists = stat(output, &status) == 0;
    if (!named || (exists && (!S_ISREG(status.st_mode) || is_compiled(output)))) return;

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

static void write_in_place(const char *path, Slice contents, mode_t mode) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, mode);
    if (descriptor < 0 || !file_write_all(descriptor, contents) || close(descriptor) != 0)
        file_fail_writing(path);
}

static void replace(const char *path, const char *shown, Slice contents, mode_t mode) {
    Buffer temporary = {0};
    buffer_printf(&temporary, "%.*s.esoc-XXXXXX", (int)(file_name_of(path) - path), path);
    /* An interruption must wait, or it would leave the temporary file behind. */
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    int descriptor = mkstemp(temporary.items);
    if (descriptor < 0) file_fail_writing(shown);
    if (!file_write_all(descriptor, contents) || (fchmod(descriptor, mode) != 0 && errno != EPERM) ||
        (fsync(descriptor) != 0 && errno != EINVAL) || close(descriptor) != 0 ||
        rename(temporary.items, path) != 0) {
        int reason = errno;
        unlink(temporary.items);
        errno = reason;
        file_fail_writing(shown);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    VECTOR_FREE(temporary);
}

void output_save(const char *path, Slice contents, bool executable) {
    if (strcmp(path, "-") == 0) {
        write_standard_output(contents);
        return;
    }
    mode_t mask = umask(0), mode = (executable ? 0777 : 0666) & ~mask;
    umask(mask);
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (!exists && errno != ENOENT) file_fail_writing(path);
    /* A symbolic link stays one, and what it points to is replaced. */
    Buffer target = follow_links(path);
    if ((exists && !S_ISREG(status.st_mode)) || names_descriptor(slice_of(path)))
        write_in_place(path, contents, mode);
    else if (exists && access(path, W_OK) != 0)
        file_fail_writing(path);
    else
        replace(target.items, path, contents, exists ? (status.st_mode & 0777) | (mode & 0111) : mode);
    VECTOR_FREE(target);
}
