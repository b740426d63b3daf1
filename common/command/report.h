/* Messages on standard error, in the form FILE:LINE:COLUMN: error: what went wrong. */
#pragma once

#include "common/base/position.h"
#include "common/base/text.h"
#include "common/command/status.h"

/* Begins the messages that belong to no file. */
extern const char *command_name;

/* Quotes the line, with a caret, if `text` has it. Control characters are escaped throughout. */
void report(Severity severity, Slice file_name, Slice text, Position position, Slice message);
void append_report(Buffer *out, Severity severity, Slice file_name, Slice text, Position position,
                   Slice message);

/* Reports an error that belongs to no source position, and exits. */
_Noreturn void fatal(Status status, const char *format, ...) PRINTF_LIKE(2);

/* Appends a numbered source line, and a caret under `position.column` unless that is 0. */
void append_source_line(Buffer *out, Slice line, Position position);
