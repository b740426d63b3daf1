/* How esoc hands bytecode to esovm without an .ebc file. */
#pragma once

#include "common/base/base.h"

/* `esoc --run` leaves the bytecode in an open file, and names the descriptor in this variable. The file has
 * one program after another, for each name on esovm's command line. */
#define PAYLOAD_VARIABLE "ESOVM_BYTECODE_FD"

/* It also hands over its warnings of errors to come, so that none is shown twice. Each is a line of this
 * variable: the line, the column and the message, with spaces between. */
#define FORESEEN_VARIABLE "ESOVM_FORESEEN"

/* `esoc --emit=exe` appends the bytecode to a copy of esovm. It finds this record in the copy by its
 * marker and fills in the offset, so a plain esovm starts without reading its own file. The two may be for
 * different targets, but are of one release. */
#define PAYLOAD_MARKER(release) "esovm " release ": bytecode offset follows"

typedef struct {
    char marker[64];
    uint64_t offset; /* In the target's byte order. */
} PayloadRecord;
