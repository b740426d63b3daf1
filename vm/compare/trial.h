/* One run of a comparison. It has an arena of its own and goes in slices, as a machine of the library does,
 * so that no limit ends the process. */
#pragma once

#include "vm/command/load.h"
#include "vm/command/run.h"
#include "vm/command/session.h"

typedef struct {
    const BytecodeFile *file;
    const Settings *settings;
    Session *session;       /* Has the input. */
    bool ignores_stored;    /* The input that the program stores. */
    Buffer *output;         /* Is replaced. */
    void (*on_slice)(void); /* For showing progress. */
} Trial;

/* The summary's texts are copies, in the session's account. */
Summary trial_run(const Trial *trial);
