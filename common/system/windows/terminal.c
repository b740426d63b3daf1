/* The console is read and written in UTF-16, so its code page does not matter. */
#include <string.h>

#include "common/system/windows/win32.h"

enum { UNITS_AT_ONCE = 4096, CONTROL_Z = 26, MOST_MISSING = 3 };

bool system_is_terminal(int descriptor) {
    /* Every write asks, so the answers for the standard streams are kept: 1 for no, and 2 for yes. */
    static char known[STANDARD_ERROR + 1];
    bool is_standard = descriptor >= 0 && descriptor <= STANDARD_ERROR;
    if (is_standard && known[descriptor]) return known[descriptor] == 2;
    DWORD mode;
    HANDLE handle = win32_handle(descriptor);
    bool is_console = GetFileType(handle) == FILE_TYPE_CHAR && GetConsoleMode(handle, &mode);
    if (is_standard) known[descriptor] = is_console ? 2 : 1;
    return is_console;
}

bool system_terminal_size(size_t *rows, size_t *columns) {
    CONSOLE_SCREEN_BUFFER_INFO screen;
    if (!GetConsoleScreenBufferInfo(win32_handle(STANDARD_ERROR), &screen)) return win32_fail();
    *rows = (size_t)screen.srWindow.Bottom - (size_t)screen.srWindow.Top + 1;
    *columns = (size_t)screen.srWindow.Right - (size_t)screen.srWindow.Left + 1;
    return true;
}

static bool enable_escapes(HANDLE console) {
    DWORD mode;
    return GetConsoleMode(console, &mode) &&
           ((mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING) ||
            SetConsoleMode(console, mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING));
}

bool system_terminal_has_escapes(void) {
    return enable_escapes(win32_handle(STANDARD_ERROR));
}

int system_open_terminal(void) {
    return (int)(intptr_t)CreateFileW(L"CONIN$", GENERIC_READ | GENERIC_WRITE,
                                      FILE_SHARE_READ | FILE_SHARE_WRITE, NULL, OPEN_EXISTING, 0, NULL);
}

/* A line ends in a line feed alone, and one that starts with Ctrl-Z is the end of the input. */
ptrdiff_t win32_read_console(HANDLE console, char bytes[CONSOLE_LINE_SIZE]) {
    wchar_t units[UNITS_AT_ONCE + 1];
    int kept = 0;
    /* Ctrl-C ends a read with nothing. */
    while (!kept) {
        DWORD count, more = 0;
        if (!ReadConsoleW(console, units, UNITS_AT_ONCE, &count, NULL)) {
            win32_fail();
            return -1;
        }
        if (count && *units == CONTROL_Z) return 0;
        if (count && IS_HIGH_SURROGATE(units[count - 1]))
            ReadConsoleW(console, units + count, 1, &more, NULL);
        for (DWORD i = 0; i < count + more; i++)
            if (units[i] != '\r') units[kept++] = units[i];
    }
    return WideCharToMultiByte(CP_UTF8, 0, units, kept, bytes, CONSOLE_LINE_SIZE, NULL, NULL);
}

/* How many bytes at the end are the start of a character. */
static size_t unfinished(const char *bytes, size_t length) {
    for (size_t back = 1; back <= MOST_MISSING && back <= length; back++) {
        unsigned char byte = (unsigned char)bytes[length - back];
        if (byte < 0x80) return 0;
        if (byte >= 0xC0) return back < (byte >= 0xF0 ? 4U : byte >= 0xE0 ? 3U : 2U) ? back : 0;
    }
    return 0;
}

bool win32_write_console(HANDLE console, const char *bytes, size_t length) {
    /* A program that writes bytes may write a character in parts. */
    static char held[MOST_MISSING];
    static size_t held_count;
    if (memchr(bytes, '\x1b', length)) enable_escapes(console);
    while (length) {
        char text[UNITS_AT_ONCE];
        wchar_t units[UNITS_AT_ONCE];
        size_t taken = length < sizeof text - held_count ? length : sizeof text - held_count,
               total = held_count + taken;
        memcpy(text, held, held_count);
        memcpy(text + held_count, bytes, taken);
        bytes += taken;
        length -= taken;
        held_count = unfinished(text, total);
        memcpy(held, text + total - held_count, held_count);
        DWORD count = (DWORD)MultiByteToWideChar(CP_UTF8, 0, text, (int)(total - held_count), units,
                                                 UNITS_AT_ONCE),
              written;
        for (DWORD done = 0; done < count; done += written)
            if (!WriteConsoleW(console, units + done, count - done, &written, NULL)) return win32_fail();
    }
    return true;
}
