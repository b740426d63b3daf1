/* The exit statuses that both commands share. Scripts depend on the numbers. */
#pragma once

typedef enum {
    STATUS_SUCCESS = 0,
    STATUS_PROGRAM = 1, /* The program is at fault, at compile time or at run time. */
    STATUS_USAGE = 2,   /* Bad usage, a file that cannot be read or written, or invalid bytecode. */
    STATUS_LIMIT = 3,
} Status;
