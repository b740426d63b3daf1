/* Reads the options that only some languages take, for esoc and the library alike. */
#pragma once

#include "common/base/option.h"
#include "compiler/language.h"

extern const Option dialect_options[DIALECT_OPTION_COUNT];

/* Both say in `problem` why they return false. */
bool dialect_take(Dialect *dialect, DialectOption option, const char *value, Buffer *problem);
bool dialect_suits(const Dialect *dialect, const Language *language, Buffer *problem);

/* Adds the other's options, but for those that this one has or does not go with. */
void dialect_fall_back(Dialect *dialect, const Dialect *fallback);

/* As a command line has them, with a space before each. */
void dialect_append(Buffer *out, const Dialect *dialect);
