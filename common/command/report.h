/* Messages on standard error, in the form FILE:LINE:COLUMN: error: what went wrong. */
#pragma once

#include "common/base/document.h"
#include "common/command/status.h"

/* Begins the messages that belong to no file. */
extern const char *command_name;

/* Quotes the line, with a caret, if the document has it. That may be NULL. Control characters are escaped
 * throughout. */
void report(Severity severity, const Document *document, Position position, Slice message);
void append_report(Buffer *out, Severity severity, const Document *document, Position position,
                   Slice message);

/* If set, it is told when the process must end early: with the message, or with NULL for a closed pipe. It
 * may be told of STATUS_LIMIT with no memory left. */
extern void (*before_early_exit)(Status status, const char *message);

/* Reports an error that belongs to no source position, and exits. */
_Noreturn void fatal(Status status, const char *format, ...) PRINTF_LIKE(2);

/* Appends a numbered source line, or as much of it as fits the terminal, and a caret under `position.column`
 * unless that is 0. */
void append_source_line(Buffer *out, const Document *document, Slice line, Position position);
