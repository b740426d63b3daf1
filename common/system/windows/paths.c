/* Windows has UTF-16 where we have UTF-8, and many spellings of one path. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "common/system/windows/win32.h"

enum { PATH_LENGTH = sizeof(FilePath), OUT_OF_MEMORY = 3 };

static void *allocate(int count, size_t size) {
    void *block = calloc((size_t)count + 1, size);
    if (!block) system_exit(OUT_OF_MEMORY);
    return block;
}

wchar_t *win32_widen(const char *text) {
    int count = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
    wchar_t *wide = allocate(count, sizeof *wide);
    MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, count);
    return wide;
}

char *win32_narrow(const wchar_t *wide) {
    int count = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *text = allocate(count, 1);
    WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, count, NULL, NULL);
    return text;
}

bool win32_widen_path(const char *path, WidePath *wide) {
    enum { PREFIX_ROOM = 8, SHORT_PATH = MAX_PATH - 32 };
    WidePath given, full;
    if (!MultiByteToWideChar(CP_UTF8, 0, path, -1, given.text, PATH_LENGTH)) return win32_fail();
    DWORD length = GetFullPathNameW(given.text, PATH_LENGTH - PREFIX_ROOM, full.text, NULL);
    if (!length || length >= PATH_LENGTH - PREFIX_ROOM) {
        errno = length ? ENAMETOOLONG : ENOENT;
        return false;
    }
    bool is_network = full.text[0] == '\\', is_prefixed = is_network && wcschr(L"?.", full.text[2]);
    const wchar_t *prefix = length < SHORT_PATH || is_prefixed ? L""
                            : is_network                       ? L"\\\\?\\UNC"
                                                               : L"\\\\?\\";
    size_t start = wcslen(prefix), skipped = start && is_network;
    wmemcpy(wide->text, prefix, start);
    wmemcpy(wide->text + start, full.text + skipped, length + 1 - skipped);
    return true;
}

bool win32_narrow_path(const wchar_t *wide, FilePath *path) {
    bool is_network = wcsncmp(wide, L"\\\\?\\UNC\\", 8) == 0;
    wide += is_network ? 6 : wcsncmp(wide, L"\\\\?\\", 4) == 0 ? 4 : 0;
    if (!WideCharToMultiByte(CP_UTF8, 0, wide, -1, path->text, PATH_LENGTH, NULL, NULL)) return win32_fail();
    if (is_network) path->text[0] = '/';
    for (char *slash = path->text; (slash = strchr(slash, '\\'));) *slash = '/';
    return true;
}

/* Some file systems leave each name in the letter case in which it was asked for. Their folders know the
 * right one. Returns whether the path goes through a link. */
static bool correct_case(wchar_t *path) {
    bool has_link = false;
    for (wchar_t *slash = wcschr(path, '\\'); slash;) {
        wchar_t *name = slash + 1;
        slash = wcschr(name, '\\');
        if (slash) *slash = 0;
        WIN32_FIND_DATAW found;
        HANDLE search = FindFirstFileW(path, &found);
        if (search != INVALID_HANDLE_VALUE) {
            if (CompareStringOrdinal(name, -1, found.cFileName, -1, TRUE) == CSTR_EQUAL)
                wmemcpy(name, found.cFileName, wcslen(name));
            has_link |= (found.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) &&
                        IsReparseTagNameSurrogate(found.dwReserved0);
            FindClose(search);
        }
        if (slash) *slash = '\\';
    }
    return has_link;
}

bool system_real_path(const char *path, FilePath *real) {
    WidePath wide, resolved;
    if (!win32_widen_path(path, &wide)) return false;
    HANDLE file = CreateFileW(wide.text, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                              OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (file == INVALID_HANDLE_VALUE) return win32_fail();
    DWORD length = GetFinalPathNameByHandleW(file, resolved.text, PATH_LENGTH, 0);
    CloseHandle(file);
    /* Not every drive can resolve a path. One with no link in it needs no resolving. */
    bool is_resolved = length && length < PATH_LENGTH;
    wchar_t *best = is_resolved ? resolved.text : wide.text;
    if (!correct_case(best) || is_resolved) return win32_narrow_path(best, real);
    errno = EINVAL;
    return false;
}

void system_follow_links(const char *path, FilePath *target) {
    if (!system_real_path(path, target)) snprintf(target->text, sizeof target->text, "%s", path);
}

/* Such as NUL, CON and named pipes. */
bool system_names_stream(const char *path) {
    WidePath wide;
    return win32_widen_path(path, &wide) && wcsncmp(wide.text, L"\\\\.\\", 4) == 0;
}
