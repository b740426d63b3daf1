/* A read cannot always be cancelled, so one that a signal may interrupt is left to a thread. It goes on
 * meanwhile, and a later call takes its result. */
#include <string.h>

#include "common/system/windows/win32.h"

typedef struct {
    HANDLE thread, file;
    ptrdiff_t next, end; /* Of the bytes that have not been taken. An `end` of -1 is a failure. */
    int reason;
    char bytes[CONSOLE_LINE_SIZE];
} Reader;

/* The debugger's prompt and the program may share the first. The second is for redirected input. */
static Reader console_reader, file_reader;

static DWORD WINAPI fill(void *context) {
    Reader *reader = context;
    reader->next = 0;
    reader->end = reader == &console_reader
                      ? win32_read_console(reader->file, reader->bytes)
                      : win32_read_file(reader->file, reader->bytes, sizeof reader->bytes);
    reader->reason = errno;
    return 0;
}

static bool await_thread(Reader *reader, const SignalFlag *interrupted) {
    while (!interrupted || !*interrupted) {
        if (WaitForMultipleObjects(2, (HANDLE[]){reader->thread, win32_handled_event()}, FALSE, INFINITE) !=
            WAIT_OBJECT_0)
            continue;
        CloseHandle(reader->thread);
        reader->thread = NULL;
        return true;
    }
    errno = EINTR;
    return false;
}

ptrdiff_t system_read(int descriptor, char *bytes, size_t capacity, const SignalFlag *interrupted) {
    bool is_console = system_is_terminal(descriptor);
    if (!is_console && !interrupted) return win32_read_file(win32_handle(descriptor), bytes, capacity);
    Reader *reader = is_console ? &console_reader : &file_reader;
    if (!reader->thread && reader->next >= reader->end) {
        reader->file = win32_handle(descriptor);
        if (!interrupted || !(reader->thread = CreateThread(NULL, 0, fill, reader, 0, NULL))) fill(reader);
    }
    if (reader->thread && !await_thread(reader, interrupted)) return -1;
    errno = reader->reason;
    if (reader->end < 0) return -1;
    size_t left = (size_t)(reader->end - reader->next), count = left < capacity ? left : capacity;
    memcpy(bytes, reader->bytes + reader->next, count);
    reader->next += (ptrdiff_t)count;
    return (ptrdiff_t)count;
}
