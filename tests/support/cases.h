/* The .cases files of tests/programs. tests/README.md describes the form. */
#pragma once

#include "common/base/text.h"

typedef struct {
    Slice name;
    Slice options; /* For esoc, and after ` -- ` for esovm. */
    Slice source, letters, shell, input, output, errors, warnings;
    Slice only, except; /* Lists of targets. */
    int status;
    bool native; /* It cannot run under the sanitizers. */
} Case;

/* Removes the next case from `rest`. Returns false if there is none. */
bool take_case(Slice *rest, Case *found);

/* Whether it can run on the build under test. */
bool case_applies(const Case *test);
