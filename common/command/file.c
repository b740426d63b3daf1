#include "common/command/file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/command/report.h"

static bool should_retry(int descriptor, short event) {
    if (errno != EAGAIN) return errno == EINTR;
    poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, -1);
    return true;
}

ptrdiff_t file_read_unless(int descriptor, char *bytes, size_t capacity, const volatile sig_atomic_t *flag) {
    while (!flag || !*flag) {
        ptrdiff_t count = read(descriptor, bytes, capacity);
        if (count >= 0 || !should_retry(descriptor, POLLIN)) return count;
    }
    errno = EINTR;
    return -1;
}

ptrdiff_t file_read_some(int descriptor, char *bytes, size_t capacity) {
    return file_read_unless(descriptor, bytes, capacity, NULL);
}

ptrdiff_t file_write_some(int descriptor, Slice bytes) {
    for (;;) {
        ptrdiff_t count = write(descriptor, bytes.bytes, bytes.length);
        if (count >= 0 || !should_retry(descriptor, POLLOUT)) return count;
    }
}

bool file_write_all(int descriptor, Slice bytes) {
    while (bytes.length) {
        ptrdiff_t count = file_write_some(descriptor, bytes);
        if (count < 0) return false;
        bytes = slice_from(bytes, (size_t)count);
    }
    return true;
}

int file_try_open(const char *path) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0 || descriptor > STDERR_FILENO) return descriptor;
    int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(descriptor);
    return moved;
}

int file_open(const char *path) {
    if (strcmp(path, "-") == 0) return STDIN_FILENO;
    int descriptor = file_try_open(path);
    if (descriptor < 0) fatal(STATUS_USAGE, "cannot read %s: %s", path, strerror(errno));
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode))
        fatal(STATUS_USAGE, "%s is a folder; name a file inside it", path);
    return descriptor;
}

bool file_read(int descriptor, const char *name, Buffer *contents, size_t most) {
    enum { FIRST_READ = 4096 };
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode))
        VECTOR_RESERVE(*contents, MIN((size_t)status.st_size, most) + 1);
    while (most) {
        if (contents->count == contents->capacity) VECTOR_RESERVE(*contents, FIRST_READ);
        size_t room = MIN(contents->capacity - contents->count, most);
        ptrdiff_t count = file_read_some(descriptor, contents->items + contents->count, room);
        if (count < 0) fatal(STATUS_USAGE, "cannot read %s: %s", name, strerror(errno));
        if (count == 0) return true;
        contents->count += (size_t)count;
        most -= (size_t)count;
    }
    return false;
}

void file_fail_writing(const char *name) {
    if (errno != EPIPE) fatal(STATUS_USAGE, "cannot write %s: %s", name, strerror(errno));
    /* Our parent ignores or blocks SIGPIPE. End as every other filter does all the same. */
    signal(SIGPIPE, SIG_DFL);
    raise(SIGPIPE);
    _exit(128 + SIGPIPE);
}

void write_standard_output(Slice bytes) {
    if (!file_write_all(STDOUT_FILENO, bytes)) file_fail_writing("standard output");
}
