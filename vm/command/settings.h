/* esovm's command line, and that of an executable which has a program built in. */
#pragma once

#include "common/bytecode/module.h"
#include "common/command/run_options.h"

typedef struct {
    RunOptions run;
    VECTOR(const char *) paths;
    bool plain;
    bool wants_usage; /* Of the program that is built in. */
} Settings;

/* Exits on bad usage, and after showing the VM's help or the version. */
Settings settings_read(char **words, bool is_self_contained);
