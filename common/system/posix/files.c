#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/system/posix/posix.h"

bool posix_format_path(FilePath *path, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    bool fits = (size_t)vsnprintf(path->text, sizeof path->text, format, arguments) < sizeof path->text;
    va_end(arguments);
    if (!fits) errno = ENAMETOOLONG;
    return fits;
}

static int open_apart(const char *path, int flags) {
    int descriptor = open(path, O_CLOEXEC | flags, 0666);
    if (descriptor < 0 || descriptor > STANDARD_ERROR) return descriptor;
    int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STANDARD_ERROR + 1);
    close(descriptor);
    return moved;
}

int system_open(const char *path) {
    return open_apart(path, O_RDONLY);
}

int system_open_at_once(const char *path) {
    return open_apart(path, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_NOCTTY);
}

int system_create(const char *path) {
    return open_apart(path, O_WRONLY | O_CREAT | (system_names_stream(path) ? O_APPEND : O_TRUNC));
}

void system_close(int descriptor) {
    close(descriptor);
}

bool system_seek(int descriptor, uint64_t offset) {
    return lseek(descriptor, (off_t)offset, SEEK_SET) >= 0;
}

/* Our parent may have left the descriptor non-blocking. */
static bool should_retry(int descriptor, short event) {
    if (errno != EAGAIN) return errno == EINTR;
    poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, -1);
    return true;
}

ptrdiff_t system_read(int descriptor, char *bytes, size_t capacity, const SignalFlag *interrupted) {
    while (!interrupted || !*interrupted) {
        ptrdiff_t count = read(descriptor, bytes, capacity);
        if (count >= 0 || !should_retry(descriptor, POLLIN)) return count;
    }
    errno = EINTR;
    return -1;
}

bool system_write(int descriptor, const char *bytes, size_t length) {
    for (size_t done = 0; done < length;) {
        /* macOS refuses 2 GiB at once. */
        ptrdiff_t count = write(descriptor, bytes + done, length - done < 1 << 30 ? length - done : 1 << 30);
        if (count >= 0)
            done += (size_t)count;
        else if (!should_retry(descriptor, POLLOUT))
            return false;
    }
    return true;
}

static bool describe(const struct stat *found, FileStatus *status) {
    FileKind kind = S_ISREG(found->st_mode)   ? KIND_REGULAR
                    : S_ISDIR(found->st_mode) ? KIND_FOLDER
                                              : KIND_OTHER;
    *status = (FileStatus){(uint64_t)found->st_size, found->st_dev, found->st_ino, kind};
    return true;
}

bool system_status(const char *path, FileStatus *status) {
    struct stat found;
    return stat(path, &found) == 0 && describe(&found, status);
}

bool system_status_of(int descriptor, FileStatus *status) {
    struct stat found;
    return fstat(descriptor, &found) == 0 && describe(&found, status);
}

bool system_real_path(const char *path, FilePath *real) {
    char *resolved = realpath(path, NULL);
    bool found = resolved && posix_format_path(real, "%s", resolved);
    free(resolved);
    return found;
}

static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* A loop of links is left for the system to refuse. */
void system_follow_links(const char *path, FilePath *target) {
    enum { MOST_LINKS = 40 };
    posix_format_path(target, "%s", path);
    for (int i = 0; i < MOST_LINKS; i++) {
        FilePath link, next;
        ptrdiff_t length = readlink(target->text, link.text, sizeof link.text);
        if (length <= 0 ||
            !posix_format_path(&next, "%.*s%.*s", *link.text == '/' ? 0 : folder_length(target->text),
                               target->text, (int)length, link.text))
            return;
        *target = next;
    }
}

bool system_names_stream(const char *path) {
    static const char *const starts[] = {"/dev/std", "/dev/fd/", "/proc/"};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
        if (strncmp(path, starts[i], strlen(starts[i])) == 0) return true;
    return false;
}

static bool replace(const char *path, const char *bytes, size_t length, mode_t mode) {
    FilePath temporary;
    if (!posix_format_path(&temporary, "%.*s.esoc-XXXXXX", folder_length(path), path)) return false;
    /* An interruption must wait, or it would leave the temporary file behind. */
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    int descriptor = mkstemp(temporary.text);
    bool is_saved = descriptor >= 0 && system_write(descriptor, bytes, length) &&
                    (fchmod(descriptor, mode) == 0 || errno == EPERM) &&
                    (fsync(descriptor) == 0 || errno == EINVAL) && close(descriptor) == 0 &&
                    rename(temporary.text, path) == 0;
    int reason = errno;
    if (!is_saved && descriptor >= 0) unlink(temporary.text);
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = reason;
    return is_saved;
}

bool system_save(const char *path, const char *bytes, size_t length, bool executable) {
    mode_t mask = umask(0), mode = (executable ? 0777 : 0666) & ~mask;
    umask(mask);
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (!exists && errno != ENOENT) return false;
    if ((exists && !S_ISREG(status.st_mode)) || system_names_stream(path)) {
        int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, mode);
        return descriptor >= 0 && system_write(descriptor, bytes, length) && close(descriptor) == 0;
    }
    /* A symbolic link stays one, and what it points to is replaced. */
    FilePath target;
    system_follow_links(path, &target);
    return replace(target.text, bytes, length, exists ? (status.st_mode & 0777) | (mode & 0111) : mode);
}

static DIR *folder;

bool system_open_folder(const char *path) {
    return (folder = opendir(path));
}

const char *system_next_name(void) {
    const struct dirent *entry = readdir(folder);
    if (!entry) closedir(folder);
    return entry ? entry->d_name : NULL;
}
