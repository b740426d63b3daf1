#include "compiler/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/file.h"
#include "common/report.h"

void output_check_distinct(const char *output, int source_descriptor) {
    struct stat source, target;
    bool exists = (strcmp(output, "-") == 0 ? fstat(STDOUT_FILENO, &target) : stat(output, &target)) == 0;
    if (exists && fstat(source_descriptor, &source) == 0 && S_ISREG(source.st_mode) &&
        source.st_dev == target.st_dev && source.st_ino == target.st_ino)
        fatal(STATUS_USAGE, "the output %s would overwrite the source; name another with -o", output);
}

static void write_in_place(const char *path, Slice contents, mode_t mode) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, mode);
    if (descriptor < 0 || !file_write_all(descriptor, contents) || close(descriptor) != 0)
        file_fail_writing(path);
}

static void replace(const char *path, const char *shown, Slice contents, mode_t mode) {
    Buffer temporary = {0};
    buffer_printf(&temporary, "%.*s.esoc-XXXXXX", (int)(basename(path) - path), path);
    /* An interruption must wait, or it would leave the temporary file behind. */
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    int descriptor = mkstemp(temporary.items);
    if (descriptor < 0) file_fail_writing(shown);
    if (!file_write_all(descriptor, contents) || (fchmod(descriptor, mode) != 0 && errno != EPERM) ||
        close(descriptor) != 0 || rename(temporary.items, path) != 0) {
        int reason = errno;
        unlink(temporary.items);
        errno = reason;
        file_fail_writing(shown);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    VECTOR_FREE(temporary);
}

/* These name a file that is already open, which renaming would not reach. */
static bool names_descriptor(Slice path) {
    return slice_starts_with(path, "/dev/std") || slice_starts_with(path, "/dev/fd/") ||
           slice_starts_with(path, "/proc/");
}

void output_save(const char *path, Slice contents, bool executable) {
    if (strcmp(path, "-") == 0) {
        write_standard_output(contents);
        return;
    }
    mode_t mask = umask(0), mode = (executable ? 0777 : 0666) & ~mask;
    umask(mask);
    struct stat status;
    if (lstat(path, &status) != 0) {
        replace(path, path, contents, mode);
        return;
    }
    /* A symbolic link stays one, and what it points to is replaced. */
    char *target = realpath(path, NULL);
    if (!target || stat(target, &status) != 0 || !S_ISREG(status.st_mode) || names_descriptor(slice_of(path)))
        write_in_place(path, contents, mode);
    else if (access(target, W_OK) != 0)
        file_fail_writing(path);
    else
        replace(target, path, contents, (status.st_mode & 0777) | (mode & 0111));
    free(target);
}
