#include "compiler/command/workspace.h"

#include "common/command/file.h"
#include "common/command/report.h"

char *workspace_path(const FilePath *folder, const char *format, ...) {
    Buffer path = {0};
    buffer_printf(&path, "%s/", folder->text);
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&path, format, arguments);
    va_end(arguments);
    return path.items;
}

void workspace_close_with_log(const char *log) {
    enum { MOST_LINES = 20 };
    Buffer text = {0};
    file_load(log, &text);
    system_close_workspace();
    Slice rest = buffer_slice(&text);
    for (int i = 0; i < MOST_LINES && rest.length; i++)
        report(SEVERITY_NOTE, NULL, (Position){0}, slice_take_line(&rest));
}
