/* Untrusted text, made safe to show and measured in a terminal's columns. */
#pragma once

#include "common/base/text.h"

/* 0, 1 or 2, for a character that is no control. */
size_t visible_columns(uint32_t code_point);

/* These write an escape such as \x1b for a control character, and return the columns taken. */
size_t visible_append_character(Buffer *out, uint32_t code_point);
size_t visible_append(Buffer *out, Slice text);

/* The same, but ends in ... rather than take more than `most`, which is at least 3. */
size_t visible_append_within(Buffer *out, Slice text, size_t most);
