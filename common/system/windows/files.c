#include <stdio.h>
#include <string.h>

#include "common/system/windows/win32.h"

enum { SHARED = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, MOST_AT_ONCE = 1 << 24 };

static int open_file(const char *path, DWORD access, DWORD disposition) {
    WidePath wide;
    if (!win32_widen_path(path, &wide)) return -1;
    /* The flag lets a folder be opened, so that it can be told from a file. */
    HANDLE file = CreateFileW(wide.text, access, SHARED, NULL, disposition, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (file == INVALID_HANDLE_VALUE) win32_fail();
    return (int)(intptr_t)file;
}

int system_open(const char *path) {
    return open_file(path, GENERIC_READ, OPEN_EXISTING);
}

/* Opening never waits here. */
int system_open_at_once(const char *path) {
    return system_open(path);
}

int system_create(const char *path) {
    return open_file(path, GENERIC_WRITE, system_names_stream(path) ? OPEN_EXISTING : CREATE_ALWAYS);
}

void system_close(int descriptor) {
    int reason = errno;
    CloseHandle(win32_handle(descriptor));
    errno = reason;
}

bool system_seek(int descriptor, uint64_t offset) {
    return SetFilePointerEx(win32_handle(descriptor), (LARGE_INTEGER){.QuadPart = (LONGLONG)offset}, NULL,
                            FILE_BEGIN) ||
           win32_fail();
}

static DWORD part_of(size_t length) {
    return length < MOST_AT_ONCE ? (DWORD)length : MOST_AT_ONCE;
}

ptrdiff_t win32_read_file(HANDLE file, char *bytes, size_t capacity) {
    DWORD count;
    /* A write of no bytes to a pipe gives none, so the end is where there is no pipe to peek into. */
    while (ReadFile(file, bytes, part_of(capacity), &count, NULL))
        if (count || !capacity || !PeekNamedPipe(file, NULL, 0, NULL, NULL, NULL)) return count;
    win32_fail();
    return errno == EPIPE || GetLastError() == ERROR_HANDLE_EOF ? 0 : -1;
}

bool system_write(int descriptor, const char *bytes, size_t length) {
    HANDLE file = win32_handle(descriptor);
    if (system_is_terminal(descriptor)) return win32_write_console(file, bytes, length);
    for (DWORD count; length; bytes += count, length -= count)
        if (!WriteFile(file, bytes, part_of(length), &count, NULL)) return win32_fail();
    return true;
}

/* Windows 10 can tell that two handles lead to one pipe, as after 2>&1. */
static bool streams_are_joined(void) {
    typedef BOOL WINAPI Comparison(HANDLE, HANDLE);
    Comparison *compare =
        (Comparison *)(void *)GetProcAddress(GetModuleHandleW(L"kernelbase.dll"), "CompareObjectHandles");
    HANDLE output = win32_handle(STANDARD_OUTPUT), errors = win32_handle(STANDARD_ERROR);
    return output == errors || (compare && compare(output, errors));
}

/* Some file systems have only the newer way to ask, and some only the older. */
static void identify(HANDLE file, FileStatus *status) {
    FILE_ID_INFO newer;
    BY_HANDLE_FILE_INFORMATION older;
    uint64_t halves[2];
    if (GetFileInformationByHandleEx(file, FileIdInfo, &newer, sizeof newer)) {
        memcpy(halves, &newer.FileId, sizeof halves);
        *status = (FileStatus){.device = newer.VolumeSerialNumber ^ halves[1], .index = halves[0]};
    } else if (GetFileInformationByHandle(file, &older) && (older.nFileIndexHigh || older.nFileIndexLow)) {
        *status = (FileStatus){.device = older.dwVolumeSerialNumber,
                               .index = (uint64_t)older.nFileIndexHigh << 32 | older.nFileIndexLow};
    }
}

bool system_status_of(int descriptor, FileStatus *status) {
    HANDLE file = win32_handle(descriptor);
    DWORD type = GetFileType(file);
    if (type == FILE_TYPE_UNKNOWN) return win32_fail();
    if (descriptor == STANDARD_ERROR && streams_are_joined())
        return system_status_of(STANDARD_OUTPUT, status);
    /* A process has only one console. */
    bool is_console = system_is_terminal(descriptor);
    *status = (FileStatus){.device = UINT64_MAX, .index = is_console ? UINT64_MAX : (uint64_t)descriptor};
    if (!is_console) identify(file, status);
    FILE_STANDARD_INFO about;
    if (type != FILE_TYPE_DISK || !GetFileInformationByHandleEx(file, FileStandardInfo, &about, sizeof about))
        return true;
    status->size = (uint64_t)about.EndOfFile.QuadPart;
    status->kind = about.Directory ? KIND_FOLDER : KIND_REGULAR;
    return true;
}

bool system_status(const char *path, FileStatus *status) {
    /* Opening a named pipe would connect to it. */
    *status = (FileStatus){.device = UINT64_MAX - 1};
    if (system_names_stream(path)) return true;
    int descriptor = open_file(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING);
    if (descriptor < 0) return false;
    bool known = system_status_of(descriptor, status);
    system_close(descriptor);
    return known;
}

static bool write_and_close(int descriptor, const char *bytes, size_t length, bool syncing) {
    if (descriptor < 0) return false;
    bool written = system_write(descriptor, bytes, length) &&
                   (!syncing || FlushFileBuffers(win32_handle(descriptor)) || win32_fail());
    system_close(descriptor);
    return written;
}

static BOOL WINAPI ignore_event(DWORD event) {
    (void)event;
    return TRUE;
}

static bool replace(const char *path, const char *bytes, size_t length) {
    const char *name = path + strlen(path);
    while (name > path && !strchr(system_separators(), name[-1])) name--;
    uint64_t unique = GetCurrentProcessId();
    system_random(&unique);
    char temporary[sizeof(FilePath) + 32];
    snprintf(temporary, sizeof temporary, "%.*s.esoc-%08x", (int)(name - path), path, (unsigned)unique);
    WidePath from, to;
    if (!win32_widen_path(temporary, &from) || !win32_widen_path(path, &to)) return false;

    /* Ctrl-C would leave the temporary file behind. */
    SetConsoleCtrlHandler(ignore_event, TRUE);
    int descriptor = open_file(temporary, GENERIC_WRITE, CREATE_NEW);
    bool is_saved = write_and_close(descriptor, bytes, length, true) &&
                    (MoveFileExW(from.text, to.text, MOVEFILE_REPLACE_EXISTING) || win32_fail());
    if (!is_saved && descriptor >= 0) DeleteFileW(from.text);
    SetConsoleCtrlHandler(ignore_event, FALSE);
    return is_saved;
}

bool system_save(const char *path, const char *bytes, size_t length, bool executable) {
    (void)executable;
    FileStatus status;
    if (system_status(path, &status) && status.kind != KIND_REGULAR) {
        errno = EISDIR;
        return status.kind != KIND_FOLDER &&
               write_and_close(open_file(path, GENERIC_WRITE, OPEN_EXISTING), bytes, length, false);
    }
    FilePath target;
    system_follow_links(path, &target);
    return replace(target.text, bytes, length);
}

static HANDLE search;
static WIN32_FIND_DATAW found;
static bool has_found;

bool system_open_folder(const char *path) {
    char pattern[sizeof(FilePath) + 2];
    snprintf(pattern, sizeof pattern, "%s/*", path);
    WidePath wide;
    if (!win32_widen_path(pattern, &wide)) return false;
    search = FindFirstFileW(wide.text, &found);
    return (has_found = search != INVALID_HANDLE_VALUE) || win32_fail();
}

const char *system_next_name(void) {
    static FilePath name;
    if (!has_found || !win32_narrow_path(found.cFileName, &name)) return NULL;
    has_found = FindNextFileW(search, &found);
    if (!has_found) FindClose(search);
    return name.text;
}
