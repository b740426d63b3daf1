/* A folder of cases as contest judges lay them out: NAME.in, with NAME.out or NAME.ans. These exit on a
 * fault. */
#pragma once

#include "common/base/text.h"

typedef struct {
    const char *name;
    const char *input_path, *expected_path; /* The second may be NULL. With no folder, both are. */
} TestCase;

typedef VECTOR(TestCase) TestCases;

/* In natural order: 2 comes before 10. There is at least one. */
TestCases cases_find(const char *folder);

/* Replaces the contents. Unless it is to be `exact`, the file must not be UTF-16. */
void cases_read(const char *path, Buffer *contents, bool exact);
