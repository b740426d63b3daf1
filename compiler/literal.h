/* Literals that several languages spell alike. */
#pragma once

#include "common/base/text.h"

/* Removes a character in single quotes from the start of `rest`, and returns its code point. The escapes are
 * \n, \t, \0, \\, \' and \". Gives -1, and takes nothing, if there is none. */
int32_t take_quoted_character(Slice *rest);

/* The same for a string, with which `rest` must start. It adds to `characters` unless that is NULL, and
 * returns NULL or what is wrong. */
const char *take_quoted_text(Slice *rest, Indexes *characters);
