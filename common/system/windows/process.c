#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "common/system/windows/win32.h"

enum { LONGEST_COMMAND = 32767, PATH_LENGTH = sizeof(FilePath) };

/* The C library's own splitting of the command line, which is what would call wmain. */
// NOLINTNEXTLINE(bugprone-reserved-identifier)
int __wgetmainargs(int *count, wchar_t ***arguments, wchar_t ***variables, int expands_wildcards,
                   int *settings);

char **system_start(char **arguments) {
    int count, settings = 0;
    wchar_t **wide, **variables;
    char **narrow = __wgetmainargs(&count, &wide, &variables, false, &settings) < 0
                        ? NULL
                        : calloc((size_t)count + 1, sizeof *narrow);
    if (!narrow) return arguments;
    for (int i = 0; i < count; i++) narrow[i] = win32_narrow(wide[i]);
    return narrow;
}

const char *system_variable(const char *name) {
    static wchar_t value[LONGEST_COMMAND + 1];
    static char *latest;
    wchar_t *wide = win32_widen(name);
    free(latest);
    latest = GetEnvironmentVariableW(wide, value, LONGEST_COMMAND + 1) ? win32_narrow(value) : NULL;
    free(wide);
    return latest;
}

void system_set_variable(const char *name, const char *value) {
    wchar_t *wide_name = win32_widen(name), *wide_value = win32_widen(value);
    SetEnvironmentVariableW(wide_name, wide_value);
    free(wide_name);
    free(wide_value);
}

const char *system_own_file(void) {
    static FilePath self;
    WidePath wide;
    DWORD length = GetModuleFileNameW(NULL, wide.text, PATH_LENGTH);
    return length && length < PATH_LENGTH && win32_narrow_path(wide.text, &self) ? self.text : NULL;
}

static bool holds_program(const char *folder, size_t length, const char *name, FilePath *path) {
    FileStatus status;
    return length &&
           snprintf(path->text, PATH_LENGTH, "%.*s/%s.exe", (int)length, folder, name) < PATH_LENGTH &&
           system_status(path->text, &status) && status.kind == KIND_REGULAR;
}

/* Not SearchPath, which would look in the current folder too. */
bool system_find_program(const char *name, FilePath *path) {
    const char *self = system_own_file();
    if (self && holds_program(self, (size_t)(strrchr(self, '/') - self), name, path)) return true;
    for (const char *rest = system_variable("PATH"); rest && *(rest += strspn(rest, ";\""));) {
        size_t length = strcspn(rest, ";\"");
        if (holds_program(rest, length, name, path)) return true;
        rest += length;
    }
    return false;
}

int system_hand_over(const char *bytes, size_t length) {
    enum { NAME_LENGTH = 24 };
    wchar_t path[MAX_PATH + 1 + NAME_LENGTH];
    uint64_t unique = GetCurrentProcessId();
    system_random(&unique);
    DWORD folder_length = GetTempPathW(MAX_PATH + 1, path);
    swprintf(path + (folder_length <= MAX_PATH ? folder_length : 0), NAME_LENGTH, L"esoc-%016llx",
             (unsigned long long)unique);
    SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
    HANDLE file = CreateFileW(path, GENERIC_READ | GENERIC_WRITE, 0, &inherited, CREATE_NEW,
                              FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, NULL);
    int descriptor = (int)(intptr_t)file;
    return (descriptor >= 0 || win32_fail()) && system_write(descriptor, bytes, length) &&
                   system_seek(descriptor, 0)
               ? descriptor
               : -1;
}

/* Backslashes are doubled only where a quote follows them. Returns the end of what it wrote. */
static char *append_quoted(char *end, const char *word) {
    *end++ = '"';
    for (size_t backslashes = 0;; backslashes = *word++ == '\\' ? backslashes + 1 : 0) {
        size_t escapes = *word == '"' ? backslashes + 1 : *word ? 0 : backslashes;
        end = (char *)memset(end, '\\', escapes) + escapes;
        if (!*word) break;
        *end++ = *word;
    }
    *end++ = '"';
    *end++ = ' ';
    return end;
}

static BOOL WINAPI leave_to_child(DWORD event) {
    /* When the window is closed, returning would end us, and the child with us. */
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) Sleep(INFINITE);
    return TRUE;
}

/* A process cannot become another here, so this one waits for its child, and takes its status. */
void system_become(char *const *arguments) {
    size_t size = 1;
    for (char *const *word = arguments; *word; word++) size += 2 * strlen(*word) + 3;
    char *line = calloc(size, 1), *end = line;
    if (!line) return;
    for (char *const *word = arguments; *word; word++) end = append_quoted(end, *word);
    wchar_t *wide_line = win32_widen(line);
    free(line);

    /* If we are killed, the job ends the child too. */
    HANDLE job = CreateJobObjectW(NULL, NULL);
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                       JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE};
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    AssignProcessToJobObject(job, GetCurrentProcess());
    SetConsoleCtrlHandler(leave_to_child, TRUE);

    WidePath program;
    STARTUPINFOW startup = {.cb = sizeof startup,
                            .dwFlags = STARTF_USESTDHANDLES,
                            .hStdInput = win32_handle(STANDARD_INPUT),
                            .hStdOutput = win32_handle(STANDARD_OUTPUT),
                            .hStdError = win32_handle(STANDARD_ERROR)};
    PROCESS_INFORMATION child;
    bool started =
        win32_widen_path(*arguments, &program) &&
        (CreateProcessW(program.text, wide_line, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child) ||
         win32_fail());
    free(wide_line);
    if (!started) return;
    DWORD status = 1;
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &status);
    system_exit((int)status);
}
