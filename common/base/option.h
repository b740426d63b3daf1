#pragma once

/* An option, as a command line spells it and --help describes it. */
typedef struct {
    const char *name;     /* NULL if it has only a letter. */
    char letter;          /* 0 if it has only a name. */
    const char *argument; /* What --help calls it, or NULL for a switch. */
    const char *help;
} Option;
