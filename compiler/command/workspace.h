/* A temporary folder in which other programs are run. */
#pragma once

#include "common/base/text.h"
#include "common/system/system.h"

typedef VECTOR(char *) Words;

/* The path lasts as long as the process. */
char *workspace_path(const FilePath *folder, const char *format, ...) PRINTF_LIKE(2);

/* Closes the workspace, and shows the start of a log in it as notes. */
void workspace_close_with_log(const char *log);
